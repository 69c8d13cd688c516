// Each folder of test/pages/ is a site with a page.atp, and:
//   expected.html   what the visitor receives, or
//   expected.txt    the diagnostics, as printed
//   expected.ts     if present, the module that is emitted. UPDATE=1 writes this file anew, and no other.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { compileFiles } from "../support/compile.ts";
import { type Files, MODES, runSite } from "../support/site.ts";

const PAGES = path.join(import.meta.dirname, "../pages");

for (const name of fs.readdirSync(PAGES)) {
  const folder = path.join(PAGES, name);
  const at = (file: string) => path.join(folder, file);
  const files: Files = {};
  for (const file of fs.readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    if (!file.startsWith("expected.") && fs.statSync(at(file)).isFile()) files[file] = fs.readFileSync(at(file));
  }

  for (const mode of MODES) {
    test(`${name} (${mode})`, async () => {
      const { text, diagnostics, log } = await runSite(files, { mode });
      if (fs.existsSync(at("expected.txt")))
        assert.equal(`${diagnostics.join("\n")}\n`, fs.readFileSync(at("expected.txt"), "utf8"));
      else
        assert.equal(
          text,
          fs.readFileSync(at("expected.html"), "utf8"),
          [...diagnostics, ...log].join("\n") || undefined,
        );
    });
  }

  if (fs.existsSync(at("expected.ts"))) {
    test(`${name} (emitted)`, () => {
      const { code } = compileFiles(files);
      if (process.env.UPDATE) fs.writeFileSync(at("expected.ts"), code);
      assert.equal(code, fs.readFileSync(at("expected.ts"), "utf8"));
    });
  }
}
