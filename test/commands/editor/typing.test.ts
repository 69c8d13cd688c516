// Set TYPING_SEED for another run, and TYPING_GAP=1 to ask every question after every character.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { packageRoot } from "../../../compiler/package/root.ts";
import { Editor } from "./client.ts";

const SEED = Number(process.env.TYPING_SEED ?? 1);
/** About how many characters are typed between two pauses. */
const GAP = Number(process.env.TYPING_GAP ?? 100);
const BANK = path.join(packageRoot, "examples/homebank");

test(`the server answers all through the typing of the bank's pages (seed ${SEED})`, async (t) => {
  const editor = await Editor.start(BANK);
  t.after(() => editor.stop());
  const all = fs.readdirSync(BANK, { recursive: true, encoding: "utf8" }).map((name) => name.replaceAll("\\", "/"));
  const names = all.filter((name) => /\.(atp|inc)$/.test(name)).sort();
  assert.ok(names.length >= 10);
  for (const [index, name] of names.entries()) {
    const text = fs.readFileSync(path.join(BANK, name), "utf8");
    const dice = fc.sample(fc.noBias(fc.nat(1e9)), { seed: SEED + index, numRuns: text.length + 1 });
    // The end is typed first, so that the rest is typed in the middle of a file.
    const cut = dice.at(-1)! % text.length;
    editor.show(name, "");
    for (let count = 0; count < text.length; count++) {
      const from = (cut + count) % text.length;
      const offset = from < cut ? from : count;
      editor.type(name, offset, text[from]);
      if (dice[count] % GAP !== 0) continue;
      const at = offset + 1;
      const [shown] = await editor.diagnosticsOf(name);
      const questions = {
        completion: {},
        hover: {},
        definition: {},
        documentSymbol: {},
        references: { context: { includeDeclaration: true } },
        ...(shown && { codeAction: { range: shown.range, context: { diagnostics: [shown] } } }),
      };
      for (const [method, more] of Object.entries(questions))
        await assert.doesNotReject(editor.askAt(method, name, at, more), `${method} after ${count} of ${name}`);
    }
    assert.deepEqual(await editor.diagnosticsOf(name), [], name);
    editor.closeAll();
  }
});
