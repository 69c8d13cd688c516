// How long an editor waits for diagnostics after a keystroke.
import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";
import { Editor } from "../../test/commands/editor/client.ts";
import { atpc } from "../../test/support/processes.ts";
import { atpSite } from "../compile/pages.ts";
import type { Result } from "../result.ts";
import { takeTurns } from "../rounds.ts";
import { scratchFolder } from "../scratch.ts";
import { formatFigure } from "../table.ts";

const FEW_PAGES = 10;
const WARM_UP = 10;
/** By then the server has gone on to judge an include within the rest of its pages. */
const LONG_PAUSE_MILLISECONDS = 400;

const CASES = [
  { place: "a page", name: "page0.atp", rest: 0 },
  { place: "an include of every page", name: "header.inc", rest: 0 },
  { place: "that include after a pause", name: "header.inc", rest: LONG_PAUSE_MILLISECONDS },
];

export async function measureEditor({ pages = 1000, rounds = 25 } = {}): Promise<Result[]> {
  const files = atpSite(FEW_PAGES);
  const folders = [files, atpSite(pages)].map(scratchFolder);
  const [check] = await takeTurns([folders[0]], 5, (folder) => {
    const start = performance.now();
    assert.equal(atpc(folder, "check").status, 0);
    return performance.now() - start;
  });
  const editors = await Promise.all(folders.map((folder) => Editor.start(folder)));
  const results: Result[] = [];
  let slowest = 0;
  let count = 0;
  for (const { place, name, rest } of CASES) {
    // Each keystroke makes a new type error, which is the most that one can cost: tsc is then asked twice.
    const type = async (editor: Editor): Promise<number> => {
      const head = `<SERVER>atp.no${++count}`;
      editor.show(name, `${head}();</SERVER>${files[name]}`);
      await editor.diagnosticsOf(name);
      await pause(rest);
      const start = performance.now();
      editor.type(name, head.length, "x");
      const [found] = await editor.diagnosticsOf(name);
      const milliseconds = performance.now() - start;
      assert.match(String(found.message), new RegExp(`no member no${count}x`));
      // Else one site's idle work would slow the other's turn.
      editor.closeAll();
      return milliseconds;
    };
    if (rest === 0) await takeTurns(editors, WARM_UP, type);
    const [small, large] = await takeTurns(editors, rounds, type);
    slowest = Math.max(slowest, large.median);
    const times = `${formatFigure(large.median)} ms against ${formatFigure(small.median)}`;
    const measure = `A keystroke in ${place}, ${formatFigure(pages)} pages against ${FEW_PAGES} (${times})`;
    results.push({ measure, value: large.median / small.median, unit: "x", target: { most: 1.5 } });
  }
  await Promise.all(editors.map((editor) => editor.stop()));
  const measure = `The slowest of those, against atpc check on ${FEW_PAGES} pages (${formatFigure(check.median)} ms)`;
  return [...results, { measure, value: slowest / check.median, unit: "x", target: { most: 0.1 } }];
}
