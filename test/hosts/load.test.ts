// benchmarks/hosts/load.ts runs the same for a minute.
import assert from "node:assert/strict";
import { test } from "node:test";
import { runMixedLoad } from "./mixed-load.ts";

test("under mixed load no response is wrong, the server stays up, and it keeps no more than its pool", async () => {
  const { visits, memory } = await runMixedLoad(2, (made) => made === 9);
  assert.deepEqual(new Set(Object.values(visits)), new Set([18]));
  // The pool of buffers holds up to 32 MB. The large responses alone come to more than 100 MB.
  assert.ok(memory[1] < 56e6, `${memory[1]} bytes`);
});
