import assert from "node:assert/strict";
import { test } from "node:test";
import { withoutPostgres } from "../../support/postgres.ts";
import { ENGINES, openDatabase } from "./engines.ts";
import { RESET, sampleStatements, setup } from "./generated.ts";

const SEED = Number(process.env.SEED ?? 4);
const STATEMENTS = Number(process.env.STATEMENTS ?? 500);

test("generated statements give the same rows and codes on both engines", { skip: withoutPostgres }, async (t) => {
  await using sqlite = openDatabase(await ENGINES[0].createDatabase(), { setup, strictData: false });
  await using postgres = openDatabase(await ENGINES[1].createDatabase(), { setup, strictData: false });
  const outcomes = new Map<string, number>();
  const differences: string[] = [];
  for (const [index, { source, values }] of sampleStatements(SEED, STATEMENTS).entries()) {
    // Updates would wear the rows down to NULLs.
    if (index % 100 === 99) for (const each of RESET) await Promise.all([sqlite.ask(each), postgres.ask(each)]);
    const [a, b] = await Promise.all([sqlite, postgres].map((each) => each.ask(source, ...values)));
    const outcome = typeof a === "number" && a < 0 ? String(a) : "fine";
    outcomes.set(outcome, (outcomes.get(outcome) ?? 0) + 1);
    if (a !== b)
      differences.push(
        `${source} with ${JSON.stringify(values)}: ${a} against ${b} ${typeof b === "number" ? postgres.lastMessage : ""}`,
      );
    if (!source.startsWith("select"))
      assert.equal(await sqlite.ask("select * from t"), await postgres.ask("select * from t"), source);
  }
  t.diagnostic(JSON.stringify(Object.fromEntries(outcomes)));
  assert.deepEqual(differences, []);
  assert.ok(
    outcomes.get("fine")! > STATEMENTS * 0.7 && outcomes.size > 5,
    "the statements are too often refused, or too seldom",
  );
});
