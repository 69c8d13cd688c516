import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { compileSite } from "../../compiler/build/compile-site.ts";
import { Report } from "../../compiler/diagnostics/diagnostic.ts";
import { loadSite } from "../../compiler/site/load-site.ts";
import { writeSite } from "../support/site.ts";

test("a file is the same object until it changes or goes", () => {
  using folder = writeSite({ "a.inc": "one" });
  const report = new Report();
  const site = loadSite(folder.root, report);
  const read = () => site.read("a.inc", report);
  assert.equal(new Set([read(), read(), read()]).size, 1);
  fs.writeFileSync(path.join(folder.root, "a.inc"), "another");
  assert.equal(read().text, "another");
  fs.rmSync(path.join(folder.root, "a.inc"));
  assert.equal(read().text, "");
  assert.match(report.all[0].message, /ENOENT/);
});

test("a save in the middle of a build reaches none of its pages, and the next build sees it", () => {
  const page = '<!--#include file="a.inc"-->';
  using folder = writeSite({ "a.atp": page, "b.atp": page, "a.inc": "before" });
  const site = loadSite(folder.root, new Report());
  const save = (done) => done === 1 && fs.writeFileSync(path.join(folder.root, "a.inc"), "after");
  assert.match(compileSite(site, new Report(), undefined, save).pages.get("b.atp")!.code, /`before`/);
  assert.match(compileSite(site, new Report()).pages.get("b.atp")!.code, /`after`/);
});
