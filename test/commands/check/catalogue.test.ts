import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { packageRoot } from "../../../compiler/package/root.ts";
import { catalogueFiles, listCodes } from "../../../compiler/site/warnings.ts";
import { readFolder } from "../../support/folders.ts";

test("the docs list every code in the catalogue", () => {
  const docs = Object.values(readFolder(path.join(packageRoot, "docs"))).join("\n");
  assert.deepEqual(
    listCodes().filter(({ code }) => !docs.includes(`\`${code}\``)),
    [],
  );
});

test("listCodes finds the code and the severity of every diagnostic", async () => {
  // Stands for a span, a name or a list alike.
  const anything: object = new Proxy(() => anything, {
    get: (_, key) => (key === Symbol.toPrimitive ? () => "" : anything),
  });
  const listed = new Set(listCodes().map(({ code, severity }) => `${code} ${severity}`));
  for (const name of catalogueFiles()) {
    for (const [maker, make] of Object.entries<Function>(await import(name))) {
      if (typeof make !== "function") continue;
      const { code, severity } = make(...Array.from({ length: make.length }, () => anything));
      assert.ok(listed.has(`${code} ${severity}`), `${name}: ${maker}`);
    }
  }
});
