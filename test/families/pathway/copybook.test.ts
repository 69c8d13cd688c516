import assert from "node:assert/strict";
import { test } from "node:test";
import { tryDdl } from "./compile-ddl.ts";

const LINES = [
  "* Record layout. It's old.",
  " 01 ACCOUNT.",
  "     05 BALANCE PIC S9(7)V99.",
  "     05 RATE    PIC S9(3) SIGN LEADING.",
  "     05 DELTA   PIC S99 SIGN IS TRAILING SEPARATE.",
  "     05 SAME    PIC S99 SIGN LEADING SEPARATE.",
  "     05 TOTALS COMP-3.",
  "        10 SUM  PIC S9(5).",
  "     05 COMPANY PIC S9(5).",
];

test("a copybook is one error, which spells each sign in DDL", () => {
  for (const margin of ["", "      ", "000100"]) {
    const copybook = LINES.map((line) => margin + line).join("\r\n");
    for (const source of [copybook, "?SOURCE book\nDEF a PIC X."]) {
      const { all } = tryDdl(source, { book: copybook }).report;
      assert.deepEqual(
        all.map(({ code }) => code),
        ["ddl-copybook"],
      );
      assert.deepEqual(
        all[0].notes!.map(({ message }) => message.replace(/here is | in DDL/g, "")),
        ["S9(7)V99 9(7)V9T", "S9(3) T9(2)", "S99 99S", "S9(5) 9(4)T"],
      );
    }
  }
});

test("an edited copybook still hears of its signs", () => {
  const { data, report } = tryDdl(
    "       DEF a.\n           05 n PIC S9(3).\n           05 m PIC S9(3) COMP.\n       END.",
  );
  assert.ok(data);
  assert.deepEqual(
    report.all.map(({ code }) => code),
    ["ddl-cobol-sign"],
  );
  assert.match(tryDdl("DEF a. 05 n PIC S9 SIGN LEADING. END").report.all[0].hint, /S is a byte of its own/);
  assert.deepEqual(tryDdl("DEF a. 05 n PIC S9(3). END").said, []);
});
