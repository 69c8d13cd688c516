import assert from "node:assert/strict";
import { test } from "node:test";
import { checkPage } from "../../../compiler/commands/check/index.ts";
import { Report } from "../../../compiler/diagnostics/diagnostic.ts";
import { withFamilies } from "../../../compiler/families/index.ts";
import { loadSite } from "../../../compiler/site/load-site.ts";
import { makeFolder } from "../../support/folders.ts";

function codesOf(script: string): string[] {
  const report = new Report();
  checkPage(withFamilies(loadSite(makeFolder({ "a.atp": `<SERVER>\n${script}\n</SERVER>` }), report)), "a.atp", report);
  return report.all.map(({ code }) => code);
}

const IGNORE = "// atpc-ignore sql-injection";
const RUN = "function run(text) {\n  new atp.SQL(text).execute();\n}\n";

for (const [where, script] of Object.entries({
  "where the text is read": `var by = atp.request.by; ${IGNORE}\nnew atp.SQL("select a from t order by " + by);`,
  "where it is joined": `var q = "select a from t order by ";\nq += atp.request.by; ${IGNORE}\nnew atp.SQL(q);`,
  "above an assignment": `${IGNORE}\nvar q =\n"select a from t order by " +\natp.request.by;\nnew atp.SQL(q);`,
  "above a call of several lines": `${IGNORE}\nnew atp.SQL(\n"select a from t order by " +\natp.request.by\n);`,
  "at the end of such a call": `new atp.SQL(\n"select a from t order by " +\natp.request.by\n); ${IGNORE}`,
  "on a helper's call": `${RUN}var q = atp.request.q;\nrun(q); ${IGNORE}`,
  "where a list is joined": `var p = [atp.request.a];\nvar q = p.join(" "); ${IGNORE}\nnew atp.SQL(q);`,
})) {
  test(`atpc-ignore works ${where}`, () => {
    assert.deepEqual(codesOf(script.replace(IGNORE, "")), ["sql-injection"]);
    assert.deepEqual(codesOf(script), []);
  });
}

test("atpc-ignore excuses neither another call of a helper nor another danger", () => {
  assert.deepEqual(codesOf(`${RUN}run(atp.request.a); ${IGNORE}\nrun(atp.request.b);`), ["sql-injection"]);
  assert.deepEqual(codesOf(`var a = atp.request.a; ${IGNORE}\natp.print(a);`), ["unescaped-output"]);
});

test("each of 1,500 variables is followed by itself", () => {
  const line = (_: unknown, i: number) =>
    `var v${i} = atp.request.f${i}; if (${i % 500 ? `isNaN(v${i})` : `!v${i}`}) v${i} = 0; atp.print(v${i});`;
  assert.equal(codesOf(Array.from({ length: 1500 }, line).join("\n")).length, 3);
});
