import assert from "node:assert/strict";
import { test } from "node:test";
import { withGenerated } from "./generated.ts";
import { docs } from "./manual.ts";

for (const { name, text } of docs.filter((doc) => doc.text.includes("<!--generated:"))) {
  test(`the generated parts of ${name} are current`, async () => {
    assert.ok(text === (await withGenerated(text)), "run npm run docs");
  });
}

test("a stale part is written anew", async () => {
  const text = await withGenerated("<!--generated:settings.limits-->\n\nstale\n\n<!--/generated-->\n");
  assert.match(text, /^- `pageSeconds` \(`30`\): The longest/m);
  assert.doesNotMatch(text, /stale/);
});
