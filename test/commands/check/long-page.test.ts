import assert from "node:assert/strict";
import { test } from "node:test";
import { compileSite } from "../../../compiler/build/compile-site.ts";
import { checkTypes } from "../../../compiler/commands/check/types.ts";
import { Report } from "../../../compiler/diagnostics/diagnostic.ts";
import { loadSite } from "../../../compiler/site/load-site.ts";
import { makeFolder } from "../../support/folders.ts";

test("a page that is too long for tsc to follow is no error", async () => {
  const page = `<SERVER>var a = atp.request.a;\n${'if (a == null) a = ""; atp.print(a);\n'.repeat(1100)}</SERVER>`;
  const site = loadSite(makeFolder({ "a.atp": page }), new Report());
  const found = await checkTypes(site, compileSite(site, new Report()).pages);
  assert.deepEqual(
    found.map(({ code, severity }) => `${severity} ${code}`),
    ["warning types-not-followed"],
  );
});
