import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { packageRoot } from "../../compiler/package/root.ts";
import { readFolder } from "../support/folders.ts";

/** Each import of the code under a folder, types and `declare module` included, as paths from the package's root. */
function importsIn(top: string) {
  return Object.entries(readFolder(path.join(packageRoot, top))).flatMap(([name, text]) =>
    [...text.matchAll(/\b(?:from|import|module)\s*\(?\s*"(\.[^"]+)"/g)].map(([, specifier]) => ({
      from: path.join(top, name),
      to: path.join(top, name, "..", specifier),
    })),
  );
}

const roomOf = (file: string) => file.split(path.sep).slice(0, 2).join("/");

for (const [top, most] of Object.entries({ compiler: 12, runtime: 14 })) {
  test(`${top}/ has at most ${most} entries`, () => {
    assert.ok(fs.readdirSync(path.join(packageRoot, top)).length <= most);
  });

  test(`no rooms of ${top}/ import each other, directly or round a circle`, () => {
    let doors = importsIn(top).filter(({ from, to }) => roomOf(from) !== roomOf(to));
    assert.ok(doors.length > 50);
    // What leads out of a room that nothing leads into, or the reverse, is on no circle.
    for (let count = 0; count !== doors.length;) {
      count = doors.length;
      const [left, entered] = [
        new Set(doors.map(({ from }) => roomOf(from))),
        new Set(doors.map(({ to }) => roomOf(to))),
      ];
      doors = doors.filter(({ from, to }) => entered.has(roomOf(from)) && left.has(roomOf(to)));
    }
    assert.deepEqual([...new Set(doors.map(({ from, to }) => `${roomOf(from)} imports ${roomOf(to)}`))], []);
  });
}

test("the runtime imports nothing outside itself", () => {
  assert.deepEqual(
    importsIn("runtime").filter(({ to }) => !to.startsWith(`runtime${path.sep}`)),
    [],
  );
});

test("atpc/runtime/NAME leads to each family that was released", async () => {
  for (const name of ["sql", "transaction", "pathway", "tuxedo", "xml", "network", "servers"])
    assert.notDeepEqual(Object.keys(await import(`atpc/runtime/${name}`)), []);
});
