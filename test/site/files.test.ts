import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { Report } from "../../compiler/diagnostics/diagnostic.ts";
import { findSiteRoot, loadSite } from "../../compiler/site/index.ts";
import { makeFolder, writeFiles } from "../support/folders.ts";

test("the listing leaves out dotfiles, packages and built output", () => {
  const files = {
    "b.atp": "",
    "a/c.inc": "",
    ".env": "",
    "node_modules/x.js": "",
    "o/atpc-build.json": "",
    "o/i.mjs": "",
  };
  assert.deepEqual(loadSite(makeFolder(files), new Report()).list(), ["a/c.inc", "b.atp"]);
});

test("a name is found in any letter case, but never outside the site", () => {
  const folder = makeFolder({ "site/Lib/Head.inc": "", "outside.inc": "" });
  fs.symlinkSync("../outside.inc", path.join(folder, "site/out.inc"));
  fs.symlinkSync("Lib/Head.inc", path.join(folder, "site/in.inc"));
  fs.symlinkSync(".", path.join(folder, "site/loop"));
  const site = loadSite(path.join(folder, "site"), new Report());
  assert.deepEqual(site.list(), ["Lib/Head.inc", "in.inc"]);
  assert.equal(site.find("lib/HEAD.INC"), "Lib/Head.inc");
  for (const name of ["out.inc", "../outside.inc", "Lib", "none.inc"]) assert.equal(site.find(name), undefined, name);
});

test("a file is the same object until it changes, and its faults come each time", () => {
  const folder = makeFolder({ "a.atp": Buffer.from([0xe9]) });
  const site = loadSite(folder, new Report());
  const report = new Report();
  assert.equal(site.read("a.atp", new Report()), site.read("a.atp", report));
  writeFiles(folder, { "a.atp": "new" });
  assert.equal(site.read("a.atp", report).text, "new");
  fs.rmSync(path.join(folder, "a.atp"));
  site.read("a.atp", report);
  assert.deepEqual(
    report.all.map(({ code }) => code),
    ["guessed-encoding", "unreadable-file"],
  );
});

test("a page's site is the nearest folder with a configuration, else its own", () => {
  const folder = makeFolder({ "site/atp.config.json": "{}" });
  assert.equal(findSiteRoot(path.join(folder, "site/a/b/page.atp")), path.join(folder, "site"));
  assert.equal(findSiteRoot(path.join(folder, "other/page.atp")), path.join(folder, "other"));
});
