import assert from "node:assert/strict";
import { describe, test } from "node:test";
import fc from "fast-check";
import { describeStructure, type Item } from "../../../runtime/families/pathway/layout.ts";
import { layoutsOf, tryDdl } from "./compile-ddl.ts";

/** The last definition as `name@offset ... =size`. */
function sketch(source: string, others?: Record<string, string>): string {
  const walk = ({ fields = {} }: Item): string[] =>
    Object.entries(fields).flatMap(([name, item]) => [
      `${name}@${item.offset}${item.bitLength ? `.${item.bitOffset ?? 0}` : ""}${item.occurs ? `*${item.occurs.stride}` : ""}`,
      ...walk(item),
    ]);
  const last = Object.values(layoutsOf(source, others)).at(-1)!;
  return [...walk(last), `=${last.length}`].join(" ");
}

const MIXED = `DEF tag. 02 t PIC X(3). END.
  DEF d. 02 a PIC X. 02 g TYPE tag. 02 b PIC X. 02 n TYPE BINARY 64. 02 c PIC X. END.`;
const PART = "DEF part. 02 s PIC X. 02 q TYPE BINARY. END.\nDEF d. 02 a PIC X. 02 p TYPE part. END.";

describe("offsets", () => {
  const cases: Record<string, [string, string]> = {
    "by default": [MIXED, "a@0 g@1 t@1 b@4 n@6 c@14 =15"],
    MATCHED2: [`?CFIELDALIGN_MATCHED2\n${MIXED}`, "a@0 g@2 t@2 b@6 n@8 c@16 =17"],
    SHARED8: [`?FIELDALIGN_SHARED8\n${MIXED}`, "a@0 g@2 t@2 b@6 n@8 c@16 =24"],
    "the latest directive wins": [
      `?FIELDALIGN_SHARED8, DICT $a.b !, C00CALIGN\n${MIXED}`,
      "a@0 g@1 t@1 b@4 n@6 c@14 =15",
    ],
    "a group brought in keeps its offsets": [PART, "a@0 p@2 s@2 q@4 =6"],
    "but not under FILLER 0": [`?FILLER 0\n${PART}`, "a@0 p@1 s@1 q@2 =4"],
    "a filler goes before a group that opens with a word": [
      "DEF d. 02 a PIC X. 02 g. 03 h. 04 n PIC 9 COMP. END",
      "a@0 g@2 h@2 n@2 =4",
    ],
    "and inside one that does not": [
      "DEF d. 02 a PIC X. 02 g. 03 b PIC XX. 03 n PIC 9 COMP. END",
      "a@0 g@1 b@1 n@4 =6",
    ],
    "and before what a word redefines": [
      "DEF d. 02 a PIC X. 02 b PIC XX. 02 n REDEFINES b TYPE BINARY. 02 m REDEFINES b PIC X. 02 c PIC X. END",
      "a@0 b@2 n@2 m@2 c@4 =5",
    ],
    "only occurrences with a word are padded": [
      "DEF d. 02 t OCCURS 2 TIMES. 03 a PIC XXX. 02 w OCCURS 2. 03 n TYPE ENUM. 03 b PIC X. END",
      "t@0*3 a@0 w@6*4 n@6 b@8 =14",
    ],
    "bits share a word while they fit": [
      "DEF d. 02 a TYPE BIT 1. 02 FILLER TYPE BIT 4. 02 b TYPE BIT 10 UNSIGNED. 02 c TYPE BIT 2. 02 x PIC X. 02 e TYPE BIT 1. END",
      "a@0.0 b@0.5 c@2.0 x@4 e@6.0 =8",
    ],
    "nullable items": [
      "DEF d SQLNULLABLE. 02 a PIC X NOT SQLNULLABLE. 02 b PIC X(3) OCCURS 2. END",
      "a@0 b@2*6 indicator@2 valu@4 =14",
    ],
    "USAGE of a group": ["DEF d. 02 g COMP. 03 a PIC 9(5). 03 b PIC S9. END", "g@0 a@0 b@4 =6"],
    "RENAMES and conditions": [
      "DEF d. 02 a PIC X. 88 yes VALUE 'Y', 'a' THRU 'c'. 02 b PIC XX. 02 c PIC X. 66 r RENAMES b THRU c. END",
      "a@0 b@1 c@3 r@1 =4",
    ],
    "items under a FILLER belong to the group round it": [
      "DEF d. 02 a PIC X(4). 02 FILLER REDEFINES a. 03 y PIC XX. 03 FILLER OCCURS 2. 04 m PIC X. 02 z PIC X. END",
      "a@0 y@0 m@2*1 z@4 =5",
    ],
    "unless a name would be lost": [
      "DEF d. 02 a PIC XX. 02 FILLER REDEFINES a. 03 y PIC X. 02 FILLER REDEFINES a. 03 FILLER PIC X. 03 y PIC X. END",
      "a@0 y@0 filler@0 y@1 =2",
    ],
    "names that start with an underscore": [
      "CONSTANT _n VALUE 2. DEF _d. 02 _c TYPE BINARY. 02 _a PIC X(_n) OCCURS 0 TO 2 DEPENDING ON _d._c. END",
      "_c@0 _a@2*2 =6",
    ],
    "?COLUMNS": [
      "?COLUMNS 12 00100\nDEF d.      00200\n02 a PIC XX.00300\n?COLUMNS 72\n02 long-name PIC X. END",
      "a@0 long_name@2 =3",
    ],
    "texts in several locales": [
      'DEF d. 02 a TYPE ENUM HEADING "A" LN "en" "B" LN "fr" HELP "x" LN "en". 89 b AS "b" LN "en" "c" LN "fr". END',
      "a@0 =2",
    ],
    "a record": [
      `DEF d. 02 k PIC X. END\nRECORD r. FILE IS $data.sub.f KEY-SEQUENCED AUDIT. DEF IS d. KEY IS d.k. KEY "ak" IS k DUPLICATES NOT ALLOWED. END`,
      "k@0 =1",
    ],
    "keywords as names, comments and constants": [
      "* note\nconstant N value is %3.\nDef d. ! a ! 02 pic pic x(N); HEADING 'it''s'. 02 Type-Of type character N must be 'a', 'b' upshift. ! b\nend",
      "pic@0 type_of@3 =6",
    ],
  };
  for (const [name, [source, expected]] of Object.entries(cases))
    test(name, () => assert.equal(sketch(source), expected));
});

test("each type has its size and description", () => {
  const types = {
    'PIC "X(2)9A"': "4 Alphanumeric string",
    "PIC N(3)": "6 Alphanumeric string",
    "PIC IS 9(3)V99": "5 Numeric string unsigned",
    "PIC S9(3)": "4 Numeric string leading separate sign",
    "PIC 999S": "4 Numeric string trailing separate sign",
    "PIC T99": "3 Numeric string leading embedded sign",
    "PIC 99T": "3 Numeric string trailing embedded sign",
    "PIC S9(3)V99 COMP": "4 Binary 32 signed",
    "PIC 9(10) USAGE IS COMPUTATIONAL": "8 Binary 64 unsigned",
    "PIC S9(4) COMP-3": "3 Packed decimal signed",
    "TYPE BINARY 8 UNSIGNED": "1 Binary 8 unsigned",
    "TYPE BINARY 16,-2 UNSIGNED": "2 Binary 16 unsigned",
    "TYPE LOGICAL 4": "4 Logical*4",
    "TYPE COMPLEX": "8 Complex 32*2",
    "TYPE SQL VARCHAR 5": "7 SQL VARCHAR",
    "TYPE DATE": "10 Datetime year to day",
    "TYPE SQL TIME": "8 Datetime hour to second",
    "TYPE SQL TIMESTAMP": "26 Datetime year to fraction",
    "TYPE SQL DATETIME MONTH TO FRACTION 2": "17 Datetime month to fraction",
    "TYPE SQL INTERVAL YEAR 4 TO MONTH": "8 Interval year to month",
  };
  for (const [clause, expected] of Object.entries(types)) {
    const { length, structure } = layoutsOf(`DEF d ${clause}.`).d;
    assert.equal(`${length} ${describeStructure(structure)}`, expected);
  }
});

test("intervals have the dictionary's codes and sizes", () => {
  const qualifiers = [
    "MINUTE TO SECOND",
    "HOUR TO SECOND",
    "DAY TO SECOND",
    "FRACTION",
    "SECOND TO FRACTION",
    "DAY TO FRACTION",
  ];
  const found = qualifiers
    .map((each) => layoutsOf(`DEF d TYPE SQL INTERVAL ${each}.`).d)
    .map((d) => `${d.structure}:${d.length}`);
  assert.deepEqual(found, ["70:6", "71:9", "72:12", "73:7", "74:10", "77:19"]);
});

const RICH = `CONSTANT most VALUE 4 TYPE BINARY 16.
DELETE DEF nothing.
DEF colour TYPE ENUM BEGIN. 89 red. 89 blue VALUE 5 AS "Blue". 89 green. END.
DEF list. 02 used TYPE BINARY. 02 slot PIC S9(3)V9 COMP-3 OCCURS 0 TO most TIMES DEPENDING ON list.used. END.
DEF d. 02 colour TYPE * VALUE green. 02 list TYPE *. 02 bits TYPE BIT 3 ENUM colour. 02 text REDEFINES bits PIC X(2).
  02 when TYPE SQL DATETIME YEAR TO DAY SQLNULLABLE. 66 all RENAMES colour THRU text. END.
?SECTION more.
RECORD r. FILE IS "R". DEF IS d. KEY IS colour. END.`;

test("values, members and counts pass through TYPE", () => {
  const { colour, list } = layoutsOf(RICH).d.fields!;
  assert.deepEqual([colour.value, colour.members], ["6", { red: 0, blue: 5, green: 6 }]);
  assert.deepEqual(list.fields!.slot.occurs, { min: 0, max: 4, stride: 3, dependingOn: ["list", "used"] });
});

test("?SOURCE reads the named sections in the file's order", () => {
  const lib =
    "DEF never TYPE nothing.\n?SECTION one\nDEF a PIC XX.\n?SECTION two\nDEF b PIC X.\n?SECTION three\nDEF c TYPE a.";
  assert.deepEqual(Object.keys(layoutsOf("?SOURCE lib (three,\n? one)\nDEF d TYPE c.", { lib })), ["a", "c", "d"]);
});

test("each fault is reported once, at its place", () => {
  const faults = {
    "DEF d.\n 02 a PIC X\n 02 b PIC X.\nEND.\nDEF e TYPE d.":
      /^a.ddl:3:2 expected a clause or a period, but found "02"/,
    "DEF d.\n 02 a PIC X.\n": /^a.ddl:2:13 expected a level number or END/,
    "DEF d PIC 9X9V.": /^a.ddl:1:11 9X9V is not a valid picture/,
    "DEF d PIC 9(19) COMP.": /not a valid picture/,
    "DEF d TYPE BINARY 24.": /no BINARY 24/,
    "DEF d TYPE BINARY 16,5.": /scale cannot be 5/,
    "DEF d. 02 a TYPE nope. END": /^a.ddl:1:18 there is no definition NOPE/,
    "DEF d. 02 a PIC X OCCURS many. END": /no constant MANY/,
    "DEF d. 02 a PIC X OCCURS 1 TO 2 DEPENDING ON n. END": /no item N/,
    "DEF d. 02 a PIC X. 02 b REDEFINES a PIC XX. END": /larger than A/,
    "DEF d. 02 a PIC X. 02 c PIC X. 02 b REDEFINES a PIC X. END": /straight after A/,
    "DEF d. 02 a-b PIC X. 02 a_b PIC X. END": /two items called/,
    "DEF d. 02 a PIC X. 03 b PIC X. END": /cannot be inside/,
    "DEF d. 02 g. END": /no type and no items/,
    "DEF d. 02 g OCCURS 99999. 03 a PIC X(99999). END": /gigabyte/,
    "?SOURCE gone\nDEF d PIC X.": /^a.ddl:1:1 the site has no file for \?SOURCE gone/,
    "?SOURCE loop": /^loop:1:1 loop ends up bringing in itself/,
    "! nothing": /no DEF or RECORD/,
  };
  for (const [source, expected] of Object.entries(faults)) {
    const { data, said } = tryDdl(source, { loop: "?SOURCE loop" });
    assert.deepEqual([data, said.length], [undefined, 1], source);
    assert.match(said[0], expected);
  }
});

test("definitions that multiply or nest without end are refused", () => {
  const chain = (count: number, items: (previous: string) => string) =>
    `DEF d0 PIC X.\n${Array.from({ length: count }, (_, i) => `DEF d${i + 1}. ${items(`d${i}`)} END`).join("\n")}`;
  const wide = (previous: string) => Array.from({ length: 50 }, (_, i) => `02 a${i} TYPE ${previous}.`).join(" ");
  assert.match(tryDdl(chain(9, wide)).said.join(), /over 100000 items/);
  assert.match(tryDdl(chain(60, (previous) => `02 a TYPE ${previous}.`)).said.join(), /levels deep/);
});

test("damaged source gives layouts or a diagnostic, never a crash", () => {
  const pieces = RICH.split(/(\s+|[.()])/).filter(Boolean);
  const piece = fc.oneof(
    fc.constantFrom(...pieces, "0", "-1", "99999999999999999999", "1.5", '"', "\n?", "FILLER", "constructor"),
    fc.string({ unit: "binary", maxLength: 3 }),
  );
  const edit = fc.tuple(fc.nat(pieces.length), fc.nat(4), fc.array(piece, { maxLength: 3 }));
  let refused = 0;
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
    const source = edits.reduce((all, [at, count, added]) => all.toSpliced(at, count, ...added), pieces).join("");
    const { data, report } = tryDdl(source);
    assert.equal(data === undefined, report.hasErrors);
    for (const { span } of report.all) assert.ok(span.start <= span.end && span.end <= source.length);
    for (const { length } of Object.values(data?.layouts ?? {})) assert.ok(Number.isInteger(length) && length > 0);
    if (!data) refused++;
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 2000) });
  assert.ok(refused > 1000);
});
