// Statements for the property tests, and the tables that they work on.
import fc from "fast-check";

export const setup = `
create table t (k int, n numeric(4,1), m numeric(18,2) default 0 not null, i smallint unsigned, f float,
  c char(4), v varchar(6), d date, s datetime year to second, w interval day(3) to hour, key k);
insert into t values (1, 1.5, 0.10, 7, 0.5, "ab", "ab ", date "2000-01-31", datetime "1999-12-31:23:59:59" year to second, interval "1:12" day to hour);
insert into t values (2, -999.9, 9999999999999999.99, 65535, -2e10, "AB%", "", date "2004-02-29", datetime "2024-06-01:00:00:00" year to second, interval "-40:00" day to hour);
insert into t values (3, null, -0.05, null, null, null, null, null, null, null);
insert into t values (4, 0, 1234.56, 0, 0, "é😀", "12.5", date "0001-01-01", datetime "9999-12-31:12:00:00" year to second, interval "0:00" day to hour);
insert into t values (5, 1.5, -77, 7, 1024, " b", "b_a", date "1969-07-20", datetime "1969-07-20:20:17:40" year to second, interval "999:23" day(3) to hour);
create table u (j int, x numeric(6,3), y char(3));
insert into u values (1, 1.5, "ab");  insert into u values (1, null, "b");  insert into u values (5, -0.05, null);
create table first like t;  insert into first select * from t;`;
export const RESET = ["delete from t", "insert into t select * from first"];

const oneOf = (...texts: string[]) => fc.constantFrom(...texts);
/** A template whose holes are generated. */
const sql = (parts: TemplateStringsArray, ...holes: fc.Arbitrary<string>[]) =>
  fc.tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));
const either = (depthIdentifier: string, ...choices: fc.Arbitrary<string>[]) =>
  fc.oneof({ maxDepth: 3, depthIdentifier }, ...choices);
const comparison = oneOf("=", "<>", "<", ">", "<=", ">=");
const exactType = oneOf("numeric(4,1)", "numeric(18,4)", "int", "smallint unsigned", "largeint", "decimal(6,3)");

// Conditions cannot fail: which of several operands an engine tries first, if at all, is its own affair.
const plainNumber = oneOf("k", "n", "m", "i", "f", "0", "1.5", "7", "-0.05", "n * 2", "i + k", "?number");
const plainText = oneOf("c", "v", '"ab"', '"b  "', '""', "upshift(v)", "c || v");
const plainMoment = oneOf("d", "s", 'date "2000-01-31"');
const { condition } = fc.letrec<{ condition: string }>((tie) => ({
  condition: either(
    "condition",
    sql`${plainNumber} ${comparison} ${plainNumber}`,
    sql`${plainText} ${comparison} ${plainText}`,
    sql`${plainMoment} ${comparison} ${plainMoment}`,
    sql`w ${comparison} interval "36" hour`,
    sql`${plainNumber}, ${plainText} ${comparison} ${plainNumber}, ${plainText}`,
    sql`${plainText} ${oneOf("like", "not like")} ${oneOf('"ab%"', '"_b"', '"%b  "', '"%!%%" escape "!"', '"__  "', "?text")}`,
    sql`${plainNumber} between ${plainNumber} and ${plainNumber}`,
    sql`${plainText} ${oneOf("in", "not in")} (${plainText}, ${oneOf('"12.5"', "null")})`,
    sql`${plainNumber} ${comparison} ${oneOf("all", "any")} (select x from u where ${oneOf("j = k", "j > 0", "x is not null")})`,
    sql`${plainText} ${comparison} ${oneOf("all", "any")} (select y from u where j <= k)`,
    sql`${oneOf("n", "c", "d")} is ${oneOf("null", "not null")}`,
    sql`not (${tie("condition")})`,
    sql`(${tie("condition")} ${oneOf("and", "or")} ${tie("condition")})`,
  ),
}));

const { number, text, moment, interval } = fc.letrec<Record<"number" | "text" | "moment" | "interval", string>>(
  (tie) => ({
    number: either(
      "value",
      oneOf("k", "n", "m", "i", "n", "m", "f", "3", "0.07", "-12.5", "?number"),
      sql`(${tie("number")} ${oneOf("+", "-", "*", "/")} ${tie("number")})`,
      sql`(${tie("number")} ${oneOf("+", "-", "*", "/")} ${oneOf("n", "3", "1.05")})`,
      sql`(- ${tie("number")})`,
      sql`cast(${tie("number")} as ${exactType})`,
      sql`case when ${condition} then ${oneOf("n", "m", "0.001")} else ${oneOf("i", "null", "f")} end`,
      sql`char_length(${tie("text")})`,
      sql`position(${plainText} in ${tie("text")})`,
      sql`${oneOf("dayofweek", "juliantimestamp")}(${tie("moment")})`,
      sql`((${tie("moment")}) units ${oneOf("year", "day")})`,
      sql`(select ${oneOf("x", "sum(x)", "avg(x)", "count(y)")} from u where j = k)`,
    ),
    text: either(
      "value",
      oneOf("c", "v", '"ab "', "?text"),
      sql`(${tie("text")} || ${tie("text")})`,
      sql`upshift(${tie("text")})`,
      sql`trim(${oneOf("", "leading from", 'both "a" from')} ${tie("text")})`,
      sql`substring(${tie("text")} from ${oneOf("k", "-1", "2")} ${oneOf("", "for 2", "for k")})`,
      sql`cast(${fc.oneof(tie("text"), tie("number"), tie("moment"), tie("interval"))} as ${oneOf("char(3)", "varchar(30)", "char(24) upshift")})`,
      sql`dateformat(${tie("moment")}, ${oneOf("usa", "european", "default")})`,
    ),
    moment: either(
      "value",
      plainMoment,
      sql`(${tie("moment")} ${oneOf("+", "-")} ${tie("interval")})`,
      sql`(${tie("moment")} ${oneOf("+", "-")} ${oneOf('interval "1" month', "k units year")})`,
      sql`extend(${tie("moment")}, year to ${oneOf("day", "minute", "fraction(3)")})`,
    ),
    interval: either(
      "value",
      oneOf("w", 'interval "90" minute', "(k units day)"),
      sql`(${tie("moment")} - ${tie("moment")})`,
      sql`(${tie("interval")} ${oneOf("*", "/")} ${oneOf("n", "k", "-3")})`,
      sql`(${tie("interval")} - ${tie("interval")})`,
    ),
  }),
);

const value = fc.oneof(number, number, text, moment, interval);
const column = oneOf("n", "m", "i", "f", "c", "v", "d", "s", "w");
const key = fc.integer({ min: 1, max: 7 }).map(String);
const access = oneOf("", "browse access", "for repeatable access");
const aggregate = sql`${oneOf("sum(", "avg(", "min(", "max(", "count(distinct ", "sum(distinct ")}${oneOf("n", "m", "i", "w", "n / 3", "m * n")})`;
const statement = fc.oneof(
  { weight: 6, arbitrary: sql`select ${value} from t where k = ${key} ${access}` },
  { weight: 3, arbitrary: sql`select k, ${column} from t where ${condition} order by ${column} ${oneOf("", "desc")}` },
  sql`select ${aggregate}, count(*), max(c) from t where ${condition}`,
  sql`select ${oneOf("n", "c", "d")}, ${aggregate} from t group by 1 having count(*) ${comparison} 1`,
  sql`select distinct ${oneOf("n", "c", "i")}, y from t ${oneOf("left", "inner")} join u on ${oneOf("j = k", "y = c", "x = n")} where ${condition}`,
  sql`select ${oneOf("n", "m", "f")} from t where ${condition} union ${oneOf("", "all")} select x from u`,
  sql`update t set ${fc.oneof(sql`${oneOf("n", "m", "i", "f")} = ${number}`, sql`${oneOf("c", "v")} = ${text}`, sql`${oneOf("d", "s")} = ${moment}`, sql`w = ${interval}`)} where k = ${key}`,
  sql`insert into t (k, n, v) values (${key}, ${oneOf("?number", "1 / 3", "1000", "null")}, ?text)`,
  sql`delete from t where k > 5 and ${condition}`,
);
const parameters = fc.record({
  number: fc.constantFrom("2", "0.035", "-1.25", "1e2", "70000", "x", null),
  text: fc.constantFrom("ab", "a%", "", "it's long", "\\", null),
});

/** Each with a value for each of its variables. */
export function sampleStatements(seed: number, count: number): { source: string; values: (string | null)[] }[] {
  return fc.sample(fc.tuple(statement, parameters), { seed, numRuns: count }).map(([source, given]) => {
    const names = new Set([...source.matchAll(/\?(\w+)/g)].map(([, name]) => name as keyof typeof given));
    return { source, values: [...names].map((name) => given[name]) };
  });
}
