import assert from "node:assert/strict";
import { test } from "node:test";
import { docs } from "./manual.ts";

test("the manual has at most 28,000 words, as wc counts them", () => {
  const counts = docs.map(({ name, text }) => ({ name, words: text.match(/\S+/g)!.length }));
  const total = counts.reduce((sum, { words }) => sum + words, 0);
  assert.ok(total <= 28_000, `it has ${total}: ${counts.map(({ name, words }) => `${name} ${words}`).join(", ")}`);
});
