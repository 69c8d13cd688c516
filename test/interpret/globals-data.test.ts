import assert from "node:assert/strict";
import { test } from "node:test";
import { Membrane } from "../../compiler/interpret/membrane.ts";
import { MODES, openSite } from "../support/site.ts";

test("data of the globals crosses once, however often a page reads it", () => {
  class Row {
    n = 1;
  }
  const rows = Array.from({ length: 100 }, (_, n) => ({ n }));
  const module = { rows, shop: { rows: rows.map(() => new Row()), open() {} }, twice: (n: number) => n * 2 };
  const sizes: number[] = [];
  const main = new Membrane(globalThis, () => assert.fail(), module);
  const { root } = new Membrane(globalThis, (operation) => {
    const outcome = structuredClone(main.perform(structuredClone(operation), false));
    sizes.push(JSON.stringify(outcome).length);
    return outcome;
  });
  let sum = 0;
  for (let i = 0; i < root.rows.length; i++) sum += root.rows[i].n + root.shop.rows[i].n;
  assert.deepEqual([sum, sizes.length], [5050, 3]);
  assert.equal(root.twice(root.rows[4].n), 8);
  assert.ok(sizes.at(-1)! < 200, "a call does not bring the rows again");
});

for (const mode of MODES) {
  test(`${mode}: a page and the globals see each other's changes, and so does the next request`, async () => {
    const globals = `export const log = [{ n: 0 }];
      export const box = new (class { size = 0; get twice() { return this.size * 2; } grow() { this.size++; } })();
      export async function step() { log[0].n++; return log.length; }`;
    const page = `<SERVER>print(log[0].n, box.size, " "); log.push("a"); print(step(), " "); box.grow();
      print(log[0].n, box.size, box.twice); log.push("b"); atp.quit()</SERVER>`;
    await using site = await openSite({ "g.ts": globals, "page.atp": page }, { mode, config: { globals: "g.ts" } });
    assert.equal((await site.request("page.atp")).text, "00 2 112");
    assert.equal((await site.request("page.atp")).text, "11 4 224");
  });
}
