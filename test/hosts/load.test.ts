// `npm run bench -- load` runs the same for longer.
import assert from "node:assert/strict";
import { test } from "node:test";
import { runMixedLoad } from "./mixed-load.ts";
import { runUpsets } from "./upsets.ts";

test("under mixed load no response is wrong, the server stays up, and it keeps no more than its pool", async () => {
  const { visits, memory } = await runMixedLoad(2, (made) => made === 9);
  assert.deepEqual(new Set(Object.values(visits)), new Set([18]));
  // The pool of buffers holds up to 32 MB. The large responses alone come to more than 100 MB.
  assert.ok(memory[1] < 56e6, `${memory[1]} bytes`);
});

test("under load, a killed process, a rebuild and a restart give no wrong response", async () => {
  const { wrong, dropped } = await runUpsets({ rounds: 1, pages: 10, responses: 60 });
  assert.deepEqual([wrong, dropped.steady, dropped.rebuild], [[], 0, 0]);
});
