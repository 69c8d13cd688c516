import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Report } from "../../../compiler/diagnostics/diagnostic.ts";
import { withFamilies } from "../../../compiler/families/index.ts";
import { checkTuxedo } from "../../../compiler/families/tuxedo/check.ts";
import { parseFieldTable } from "../../../compiler/families/tuxedo/field-table.ts";
import { parseViewFile } from "../../../compiler/families/tuxedo/view-file.ts";
import { compilePage } from "../../../compiler/page/index.ts";
import { loadSite } from "../../../compiler/site/load-site.ts";
import { formatPosition, SourceFile } from "../../../compiler/diagnostics/source-file.ts";
import { convert } from "../../../runtime/families/tuxedo/convert.ts";
import { S } from "../../support/cases.ts";
import { writeSite } from "../../support/site.ts";
import { SHOP_FIELDS, SHOP_VIEWS } from "./shop.ts";

const listed = (report: Pick<Report, "all">) => report.all.map(({ span, code }) => `${formatPosition(span)} ${code}`);
const shopFields = () => parseFieldTable(new SourceFile("f", SHOP_FIELDS), new Report());

test("each fault of a field table has its place", () => {
  const report = new Report();
  const lines = [
    "*base x",
    "A 1 strng -",
    "B x long",
    "C,D 3 long",
    "E 4",
    "F 0 long",
    "G 5 long",
    "G 5 long",
    "G 6 long",
  ];
  assert.deepEqual([...parseFieldTable(new SourceFile("f", lines.join("\r\n")), report).keys()], ["G"]);
  const syntax = ["1:1", "2:5", "3:3", "4:1", "5:1", "6:3"].map((at) => `f:${at} field-table-syntax`);
  assert.deepEqual(listed(report), [...syntax, "f:9:1 repeated-field"]);
  assert.equal(report.all[1].hint, "Did you mean string?");
});

test("each fault of a view file has its place", () => {
  const report = new Report();
  const text = `stray\nVIEW a\nlong x QTY 1 -\nlong x QTI 1 - - -\nstring x QTY 1 - - -\nlong x QTY 0 - - -
long x QTY 1 Z - -\nlong x QTY 1 - - none\nlong x QTY 1 - - -\nlong x QTY 1 - - -\nEND\nVIEW a`;
  parseViewFile(new SourceFile("v", text), shopFields(), [], report);
  const places = ["1:1", "3:1", "4:8", "5:18", "6:12", "7:14", "8:18", "10:6", "12:6", "12:1"];
  assert.deepEqual(
    listed(report),
    places.map((at) => `v:${at} ${at === "4:8" ? "unknown-fml-field" : "view-syntax"}`),
  );
});

test("damaged source gets diagnostics that lie within it, never a crash", () => {
  const junk = fc.oneof(
    fc.string({ maxLength: 3 }),
    fc.constantFrom("\n", "99999999999999999999", '"', "\\", "-", " END "),
  );
  const edits = fc.array(fc.tuple(fc.nat(500), fc.nat(8), junk), { minLength: 1, maxLength: 4 });
  const fields = shopFields();
  const check = (changes: [number, number, string][]) => {
    const damage = (text: string) =>
      new SourceFile(
        "f",
        changes.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), text),
      );
    const report = new Report();
    parseFieldTable(damage(SHOP_FIELDS), report);
    parseViewFile(damage(SHOP_VIEWS), fields, [], report);
    return report.all.every(({ span }) => span.start < span.end && span.end <= span.file.text.length);
  };
  fc.assert(fc.property(edits, check), { seed: 5, numRuns: 1000 });
});

test("every number comes back as it went in", () => {
  const kept = (value: unknown, type: Parameters<typeof convert>[2]) =>
    convert(String(value), "F", type, assert.fail) as string;
  const finite = { noNaN: true, noDefaultInfinity: true };
  const numbers = [
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    fc.integer({ min: -32768, max: 32767 }),
    fc.float(finite),
    fc.double(finite),
  ] as const;
  fc.assert(
    fc.property(...numbers, (long, short, float, double) => {
      assert.equal(kept(long, "long"), String(long));
      assert.equal(kept(short, "short"), String(short));
      assert.ok(Math.fround(Number(kept(float, "float"))) === float && Number(kept(double, "double")) === double);
      assert.ok(Number(kept(double, "dec_t")) === double);
    }),
    { seed: 5, numRuns: 500 },
  );
});

test("a page's constant names are checked against its tables", () => {
  const calls = [
    '"shopfld"',
    '"shopflds", "fml32", "QTI"',
    '"wide", "fml"',
    '"twice"',
    '"broken"',
    '"a/twice"',
    '"empty"',
  ];
  using folder = writeSite({
    "page.atp": S(calls.map((args) => `\nt = new atp.fml_table(${args});`).join("")),
    shopflds: SHOP_FIELDS,
    wide: "BIG 9000 long",
    "a/twice": "A 1 long",
    "b/twice": "B 1 long",
    broken: "A 1 lng",
    empty: "",
  });
  const { diagnostics } = compilePage(withFamilies(loadSite(folder.root, new Report())), "page.atp");
  assert.deepEqual(listed({ all: [...diagnostics] }).sort(), [
    "broken:1:5 field-table-syntax",
    "empty:1:1 field-table-syntax",
    "page.atp:2:23 missing-field-table",
    "page.atp:3:44 unknown-fml-field",
    "page.atp:4:31 field-needs-fml32",
    "page.atp:5:23 ambiguous-field-table",
  ]);
});

test("a view that seems to carry restincl's errors gets a warning", () => {
  const view = "VIEW r\nshort errcode - 1 - - -\nstring errmsg - 1 - 40 -\nEND";
  const gateways = { g: { kind: "endurox", url: "http://127.0.0.1" } };
  using folder = writeSite(
    { "r.v": view },
    { tuxedo: { viewFiles: ["r.v"], services: { A: { gateway: "g" } }, gateways } },
  );
  const report = new Report();
  checkTuxedo(loadSite(folder.root, report), "node", report);
  assert.deepEqual(
    report.all.map(({ code, severity }) => `${severity} ${code}`),
    ["warning unread-view-error"],
  );
});

test("services and gateways are checked against each other and the host", () => {
  const services = { A: {}, B: { gateway: "none", replyView: "none" }, C: { program: ["server"] } };
  using folder = writeSite({}, { tuxedo: { services, gateways: { half: { kind: "salt", transactionPath: "/tx" } } } });
  const report = new Report();
  checkTuxedo(loadSite(folder.root, report), "workers", report);
  const words = report.all.map(({ span }) => span.file.text.slice(span.start + 1, span.end - 1));
  assert.deepEqual(words, ["half", "half", "A", "gateway", "replyView", "program"]);
});
