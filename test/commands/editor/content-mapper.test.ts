import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { before, test } from "node:test";
import { packageRoot } from "../../../compiler/package/root.ts";
import { type Files, makeFolder } from "../../support/folders.ts";
import { atpc, node } from "../../support/processes.ts";

const tsconfig = {
  compilerOptions: { strict: true, noEmit: true, module: "nodenext", skipLibCheck: true, types: [] },
  contentMappers: [{ package: "atpc" }],
};

// In a checkout the first run builds atpc, which may take longer than tsc waits.
before(() => void atpc(packageRoot, "--version"));

function tsc(files: Files): string[] {
  const folder = makeFolder({ "tsconfig.json": JSON.stringify(tsconfig), ...files });
  fs.mkdirSync(path.join(folder, "node_modules"));
  fs.symlinkSync(packageRoot, path.join(folder, "node_modules/atpc"));
  const program = path.join(packageRoot, "node_modules/typescript/bin/tsc");
  const { stdout, stderr } = node(folder, [program, "--runExternalCode", "--pretty", "false"]);
  assert.equal(stderr, "");
  return stdout.split("\n").filter((line) => /^\S/.test(line));
}

test("tsc reports each type error once, at its line in a page or an include", () => {
  const printed = tsc({
    "atp.config.json": '{ "globals": "lib/globals.ts", "exclude": ["old"] }',
    "lib/globals.ts": "export function twice(n: number) { return 2 * n; }",
    "bank.ddl": "DEF rq.\n 02 amount PIC 9(4).\nEND.",
    "parts/shared.inc": "<SERVER>\nfunction one() { atp.prnt(1); }\nfunction two() { atp.quitt(); }\n</SERVER>",
    "a.atp": '<!--#include file="parts/shared.inc"-->\n<p>é😀 `one()` `atp.escap(twice(2))`',
    "deep/b.atp": `<!--#include virtual="/parts/shared.inc"--><SERVER>one(); two();
var rq = new atp.dictionary("bank.ddl").element.rq;
atp.print(rq.amount, rq.amont);
atp.unheardOf(); // atpc-ignore type
</SERVER>`,
    "likely.atp": "<SERVER>var box = { tx: new atp.transaction() }; box.tx.comit();</SERVER>",
    "marked.atp": "\ufeff<p>\r\n`atp.escap(1)`",
    "latin.atp": Buffer.from("<p>caf\xe9 `atp.escap(1)`", "latin1"),
    "old/broken.atp": "<SERVER>(",
    "use.mts": 'import { render } from "./a.atp";\nexport const body: string = await render({ id: 1 });',
  });
  assert.deepEqual(
    printed.map((line) => line.replace(/: error.*/, "")),
    [
      "a.atp(2,21)",
      "deep/b.atp(3,25)",
      "latin.atp(1,14)",
      "marked.atp(2,6)",
      "parts/shared.inc(2,22)",
      "parts/shared.inc(3,22)",
      "use.mts(2,14)",
    ],
    printed.join("\n"),
  );
});

test("tsc reports a page that does not compile", () => {
  const printed = tsc({ "a.atp": '<p>\n<!--#include file="gone.inc"-->' });
  assert.match(printed.join("\n"), /^a\.atp\(2,1\): error atpc1: .*gone\.inc.*\[missing-include\]/);
});
