import assert from "node:assert/strict";
import { test } from "node:test";
import { catalogueFiles, listCodes } from "../../../compiler/site/warnings.ts";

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
