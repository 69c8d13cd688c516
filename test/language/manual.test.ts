import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { compileFiles } from "../support/compile.ts";

test("the manual shows the module that its page compiles to", () => {
  const manual = fs.readFileSync("docs/reference/language.md", "utf8");
  const [, page, module] = /```html\n([^]*?)```[^]*?```ts\n([^]*?)```/.exec(manual)!;
  const { code } = compileFiles(
    { "page.atp": page, "g.ts": "export async function rate(code: string) { return 1; }" },
    { globals: "g.ts" },
  );
  if (process.env.UPDATE)
    fs.writeFileSync(
      "docs/reference/language.md",
      manual.replace(module, () => code),
    );
  else assert.equal(module, code);
});
