// SQLCI is the program that ran scripts on a NonStop. Its own commands are dealt with here; SQL is what comes out.
import { Code, SqlError } from "../errors.ts";
import type { Action, Statement } from "./ast.ts";
import { INSERT_HEAD, type Into, type LiteralRow, readLiteralRow } from "./literal-rows.ts";
import { NamesInScope } from "./names-in-scope.ts";
import { Reader } from "./reader.ts";
import { renameObjects } from "./rename.ts";
import type { Piece } from "./split.ts";
import { parseAction, parseStatement } from "./statement.ts";

export interface SqlStep {
  kind: "sql";
  /** With the script's own DEFINEs and VOLUME written out. */
  text: string;
  action: Action;
  args: string[];
}

export type Step =
  | SqlStep
  | { kind: "row"; text: string; row: LiteralRow }
  | { kind: "obey"; file: string; sections: string[] }
  /** The head of what `atpc db dump` writes. */
  | { kind: "dump"; history: string }
  | { kind: "exit" };

const DUMP_FORMAT = 1;

/** Commands that show or log something, lay out a report, or concern NonStop's files and catalogs. */
const PASSED_OVER =
  /^(break|cancel|catalog|detail|display|env|error|explain|fileinfo|filenames|files|history|info|initialize|invoke|list|log|name|out|out_report|page|report|reset|save|secure|set|show|subtotal|system|total|verify)$/;
const USE_LOAD = "export the data, and read it with atpc db load";
const REFUSED: Record<string, string> = {
  load: `${USE_LOAD}; between tables, use DELETE and INSERT ... SELECT`,
  dup: "use CREATE TABLE ... LIKE and INSERT ... SELECT",
  convert: `create the table; then ${USE_LOAD}`,
  ...Object.fromEntries(
    "cleanup downgrade edit fc fup goaway modify peruse tedit upgrade"
      .split(" ")
      .map((word) => [word, "it needs a NonStop, so take it out"]),
  ),
};

/** One run of SQLCI. Its faults are `SqlError`s, with an offset in the piece. */
export class Session {
  readonly #names = new NamesInScope();
  readonly #params = new Map<string, string>();
  readonly #prepared = new Map<string, Statement & { text: string }>();
  /** Of the latest INSERT of literals, while its table's name needs no rewriting or is rewritten by `head`. */
  #latest: { into: Into; head: string } | undefined;

  /** Undefined for a command that leaves nothing to do. */
  read({ text }: Piece): Step | undefined {
    const row = this.#readRow(text);
    if (row) return row;
    this.#latest = undefined;
    if (text[0] === "?") return readDirective(text);
    const reader = new Reader(text);
    const step = this.#readCommand(reader);
    if (!reader.isAtEnd) reader.expected("a semicolon");
    const head = step?.kind === "sql" && INSERT_HEAD.exec(text)?.[0];
    if (!head || step.action.kind !== "insert") return step;
    const { table, columns } = step.action;
    this.#latest = { into: { head, table, columns }, head: INSERT_HEAD.exec(step.text)![0] };
    return this.#readRow(text) ?? step;
  }

  #readRow(text: string): Step | undefined {
    if (!this.#latest) return undefined;
    const { into, head } = this.#latest;
    const row = readLiteralRow(text, into);
    return row && { kind: "row", row, text: head === into.head ? text : head + text.slice(into.head.length) };
  }

  #readCommand(reader: Reader): Step | undefined {
    const word = reader.token.kind === "word" ? reader.token.text : "";
    if (this.#names.take(reader) || this.#takeParams(reader)) return undefined;
    if (reader.takeOneOf("exit", "e")) return { kind: "exit" };
    if (reader.takeOneOf("obey", "o")) return this.#readObey(reader);
    if (reader.take("prepare")) return void this.#prepare(reader);
    if (reader.take("execute")) return this.#execute(reader);
    if (reader.is("purge", "purgedata", "copy", "append")) return this.#readUtility(reader);
    if (Object.hasOwn(REFUSED, word))
      reader.fail(`atpc cannot run ${word.toUpperCase()}: ${REFUSED[word]}`, Code.NOT_ALLOWED);
    if (PASSED_OVER.test(word) || (word === "help" && reader.peek().text !== "text")) return void passOver(reader);
    return this.#bind(reader, this.#readSql(reader), new Map(), []);
  }

  #readSql(reader: Reader): Statement & { text: string } {
    const action = parseAction(reader);
    const written = reader.text.slice(0, reader.lastEnd);
    const text = renameObjects(written, reader.names, this.#names.resolve);
    return text === written ? { text, action, parameters: reader.parameters } : { text, ...parseStatement(text) };
  }

  #bind(
    reader: Reader,
    statement: Statement & { text: string },
    named: Map<string, string>,
    unnamed: string[],
  ): SqlStep {
    const args = statement.parameters.map(({ name }) => {
      const value = name ? (named.get(name) ?? this.#params.get(name)) : unnamed.shift();
      const remedy = name ? "SET PARAM" : "PREPARE, and EXECUTE with USING";
      return value ?? reader.fail(`?${name} has no value; give it one by ${remedy}`, Code.SYNTAX, 0);
    });
    if (unnamed.length > 0) reader.fail("there are more values than parameters", Code.SYNTAX, 0);
    return { kind: "sql", text: statement.text, action: statement.action, args };
  }

  #takeParams(reader: Reader): boolean {
    if (reader.take("set", "param")) reader.list(() => this.#params.set(readParamName(reader), readParamValue(reader)));
    else if (reader.take("reset", "param", "*")) this.#params.clear();
    else if (reader.take("reset", "param")) reader.list(() => this.#params.delete(readParamName(reader)));
    else return false;
    return true;
  }

  #readObey(reader: Reader): Step {
    const { start } = reader.token;
    let file = reader.token.kind === "string" ? reader.string() : undefined;
    if (file === undefined && !reader.takeText(/[^\s(]+/y)) reader.expected("the name of a file");
    file ??= reader.text.slice(start, reader.lastEnd);
    const sections = reader.is("(") ? reader.parenthesized(() => reader.list(() => reader.shortName())) : [];
    return { kind: "obey", file: file[0] === "=" ? this.#names.resolve(file.toLowerCase()) : file, sections };
  }

  /** Names are bound now: a later VOLUME does not change them. */
  #prepare(reader: Reader): void {
    const name = reader.name("a name for the statement");
    reader.expect("from");
    const { start, kind } = reader.token;
    const inner = kind === "string" ? reader.string() : reader.text.slice(start);
    try {
      const own = new Reader(inner);
      this.#prepared.set(name, this.#readSql(own));
      if (!own.isAtEnd) own.expected("a semicolon");
    } catch (error) {
      if (error instanceof SqlError) error.offset = start + (kind === "string" ? 0 : (error.offset ?? 0));
      throw error;
    }
    if (kind !== "string") reader.takeText(/[^]*/y);
  }

  #execute(reader: Reader): Step {
    const statement = this.#prepared.get(reader.token.text) ?? reader.expected("the name of a prepared statement");
    reader.next();
    const named = new Map<string, string>();
    const unnamed: string[] = [];
    const readOne = (): unknown => {
      if (reader.token.kind !== "parameter") return unnamed.push(readParamValue(reader));
      const name = readParamName(reader);
      reader.expect("=");
      return named.set(name, readParamValue(reader));
    };
    if (reader.take("using")) reader.list(readOne);
    return this.#bind(reader, statement, named, unnamed);
  }

  /** The utilities that have a plain equal in SQL. */
  #readUtility(reader: Reader): Step {
    const word = reader.next().text;
    const readName = (): string => this.#names.resolve(reader.objectName());
    const isPurge = word.startsWith("purge");
    reader.take("!");
    const first = readName();
    const second = !isPurge && reader.take(",") ? readName() : undefined;
    reader.take("!");
    if (isPurge) reader.takeText(/(?:,\s*(?:(?:no\s+)?listall|allowerrors(?:\s+(?:on|off|\d+))?)\s*)+/iy);
    if (!reader.isAtEnd || (!isPurge && !second)) {
      const able = isPurge ? "of one whole table" : `from one table to another, with no options; else ${USE_LOAD}`;
      reader.fail(`atpc can run ${word.toUpperCase()} only ${able}`, Code.NOT_ALLOWED);
    }
    const text = second
      ? `insert into ${second} select * from ${first}`
      : `${word === "purge" ? "drop table" : "delete from"} ${first}`;
    return { kind: "sql", text, action: parseStatement(text).action, args: [] };
  }
}

/** The line by which a dump is known, and which carries what the database has had applied. */
export const dumpDirective = (history: string): string => `?DUMP ${DUMP_FORMAT} ${history}`;

/** The name, if the piece begins a section. */
export function sectionOf({ text }: Piece): string | undefined {
  return text[0] === "?" ? /^\?section\s+([\w^-]+)/i.exec(text)?.[1].toLowerCase() : undefined;
}

function readDirective(text: string): Step | undefined {
  const [, format, history] = /^\?DUMP (\d+) (.*)/s.exec(text) ?? [];
  if (Number(format) === DUMP_FORMAT) return { kind: "dump", history };
  if (/^\?section\s+\w/i.test(text)) return undefined;
  const fault = format
    ? `this dump is in format ${format}, and this atpc knows format ${DUMP_FORMAT}; use the atpc that wrote it`
    : "the only directive that a script can have is ?SECTION and a name";
  throw new SqlError(Code.SYNTAX, fault);
}

/** A statement that starts a line here means a forgotten semicolon, and that statement must not vanish. */
function passOver(reader: Reader): void {
  const lost =
    /^([^]*?[\r\n]\s*)(?:create|insert|update|delete|select|drop|alter|begin|commit|rollback|volume|obey|add)\b/i.exec(
      reader.text,
    );
  if (lost && !reader.is("explain")) reader.fail("expected a semicolon before this", Code.SYNTAX, lost[1].length);
  reader.takeText(/[^]*/y);
}

function readParamName(reader: Reader): string {
  return reader.token.kind === "parameter" ? reader.next().text : reader.expected("a parameter, such as ?name");
}

function readParamValue(reader: Reader): string {
  if (reader.token.kind === "string") return reader.string();
  if (reader.is("current_timestamp", "compute_timestamp"))
    reader.fail(
      "atpc cannot give a parameter a Julian timestamp; write JULIANTIMESTAMP in the statement",
      Code.NOT_ALLOWED,
    );
  const { start } = reader.token;
  return reader.takeText(/[^\s,]+/y) ? reader.text.slice(start, reader.lastEnd) : reader.expected("a value");
}
