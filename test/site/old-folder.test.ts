import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { isExcluded } from "../../compiler/site/exclude.ts";
import { makeFolder } from "../support/folders.ts";
import { atpc } from "../support/processes.ts";

test("a glob starts at the root, covers folders, ignores case, and can be taken back", () => {
  const exclude = ["old/", "./dead.atp", "**/*.bak.atp", "Copy (2) of a", "tmp\\*.htm", "!old/keep.atp", ""];
  const gone = ["old/a/b.atp", "OLD/x.gif", "dead.atp", "a.bak.atp", "x/a.bak.atp", "Copy (2) of a/b.atp", "tmp/a.htm"];
  const kept = ["older.atp", "a/old/b.atp", "a/dead.atp", "old/keep.atp", "tmp/a.atp"];
  assert.deepEqual(
    [...gone, ...kept].filter((name) => isExcluded(exclude, name)),
    gone,
  );
});

test("an excluded file is neither a page nor a static file, but can be included", () => {
  const site = makeFolder({
    "atp.config.json": '{ "exclude": ["old"] }',
    "index.atp": '<!--#include file="old/Part.atp"-->',
    "old/part.atp": "part",
    "old/dead.atp": "<SERVER>",
    "old/a.css": "",
    "b.css": "",
  });
  assert.equal(atpc(site, "build").status, 0);
  assert.deepEqual(fs.readdirSync(path.join(site, "dist/public")), ["b.css"]);
  assert.equal(atpc(site, "run", "index.atp").stdout, "part");
});

test("a page and its includes share a charset, unless their bytes cannot be in it", () => {
  const bytes = (text: string) => Buffer.from(text, "latin1");
  const meta = (charset: string) => `<meta charset=${charset}>`;
  const site = makeFolder({
    "polish.atp": bytes('<!--#include file="inc/top.inc"-->\xa3\xf3d\xbc <!--#include file="word.inc"-->'),
    "inc/top.inc": "<!-- #INCLUDE FILE='head.inc' -->",
    "inc/head.inc": meta("iso-8859-2"),
    "russian.atp": `${meta("windows-1251")}<!--#include virtual="/word.inc"-->`,
    "japanese.atp": `${meta("shift_jis")}<!--#include file="word.inc"-->`,
    "word.inc": bytes("\xe8"),
  });
  for (const mode of [[], ["--interpret"]]) {
    const { stdout, stderr } = atpc(site, "run", "polish.atp", ...mode);
    assert.deepEqual([stdout, stderr], [`${meta("iso-8859-2")}Łódź č`, ""]);
  }
  assert.match(atpc(site, "run", "russian.atp").stdout, /и$/);
  const { stdout, stderr } = atpc(site, "run", "japanese.atp");
  assert.match(stdout, /è$/);
  assert.match(stderr, /word.inc:1:1: warning.*guessed-encoding/);
});
