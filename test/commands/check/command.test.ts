import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { packageRoot } from "../../../compiler/package/root.ts";
import { makeFolder } from "../../support/folders.ts";
import { atpc, node } from "../../support/processes.ts";

const summarize = (json: string): string[] =>
  JSON.parse(json).map(
    ({ code, severity, file, line, column }: Record<string, string>) => `${file}:${line}:${column} ${severity} ${code}`,
  );

test("every kind of fault is reported in one run, each at its own line", () => {
  const site = makeFolder({
    "atp.config.json": '{ "globals": "globals.ts", "paths": { "/nowhere": {} } }',
    "globals.ts": "export function rate(currency: string): number { return currency.length; }",
    "a.atp": '<!--#include file="lib/x.inc"-->\r\n<p>Grüße `atp.formatMony(1)`\r\n<SERVER>rate()</SERVER>',
    "b.atp": '<!--#include file="lib/x.inc"-->\n<SERVER>atp.print("<p>" + atp.request.a)</SERVER>',
    "c.atp": "<SERVER>",
    "lib/x.inc": "<SERVER>\natp.response.stauts = 404;\n</SERVER>",
  });
  const { status, stdout, stderr } = atpc(site, "check", "--format", "json");
  assert.deepEqual([status, stderr], [1, ""]);
  assert.deepEqual(summarize(stdout), [
    "a.atp:2:15 error type",
    "a.atp:3:9 error type",
    "atp.config.json:1:39 warning unused-path",
    "b.atp:2:27 warning unescaped-output",
    "c.atp:1:1 error unclosed-block",
    "lib/x.inc:2:14 error type",
  ]);
  assert.match(
    atpc(site, "check").stderr,
    /^a.atp:2:15: error: atp has no member formatMony \[type\]\n.*\n +\| +\^{10}\n.*Did you mean formatMoney\?/,
  );
});

test("annotations have paths from the top of the repository, and text stays text", () => {
  const top = makeFolder({ "web/a,b.atp": '<SERVER>\natp.print(atp.request["%"])</SERVER>' });
  const command = [path.join(packageRoot, "compiler/cli/atpc.js"), "check", "--format", "github"];
  const { status, stdout } = node(path.join(top, "web"), command, { GITHUB_WORKSPACE: top });
  assert.equal(status, 0);
  assert.match(
    stdout,
    /^::warning file=web\/a%2Cb.atp,line=2,col=11,endColumn=27,title=unescaped-output::text .*%0A.*\nFound 0 errors and 1 warning\.\n$/,
  );
  assert.equal(atpc(top, "check", "web", "--deny-warnings").status, 1);
  assert.equal(atpc(top, "check", "web", "--format", "xml").status, 2);
});

test("a warning is switched off on a line or for the site, or made fatal, in check and in build", () => {
  const page = `<SERVER>
    parseInt("010");
    one; // atpc-ignore undefined-name
    two; // atpc-ignore old-engine
    // atpc-ignore type, undefined-name -- both are meant
    three + atp.nothing;
    </SERVER><!-- atpc-ignore lone-backquote--> \``;
  const siteWith = (warnings: object) => makeFolder({ "atp.config.json": JSON.stringify({ warnings }), "a.atp": page });
  const found = (warnings: object) => summarize(atpc(siteWith(warnings), "check", "--format", "json").stdout);
  assert.deepEqual(found({}), ["a.atp:2:5 warning old-engine", "a.atp:4:5 warning undefined-name"]);
  assert.deepEqual(found({ "*": "error", "old-engine": "off" }), ["a.atp:4:5 error undefined-name"]);

  const quiet = atpc(siteWith({ "undefined-name": "off" }), "build");
  assert.deepEqual([quiet.status, quiet.stderr], [0, ""]);
  const fatal = siteWith({ "undefined-name": "error" });
  assert.equal(atpc(fatal, "build").status, 1);
  assert.equal(fs.existsSync(path.join(fatal, "dist")), false);
  assert.match(atpc(siteWith({ "undefined-nmae": "off" }), "build").stderr, /Did you mean "undefined-name"/);
  assert.match(atpc(siteWith({ syntax: "off" }), "build").stderr, /must be the code of a warning/);
});

test("the starter site and every example are clean", () => {
  const starter = makeFolder();
  atpc(starter, "init");
  const examples = fs
    .readdirSync(path.join(packageRoot, "examples"), { recursive: true, encoding: "utf8" })
    .filter((name) => path.basename(name) === "atp.config.json")
    .map((name) => path.join(packageRoot, "examples", path.dirname(name)));
  for (const site of [starter, ...examples]) {
    const { status, stderr } = atpc(site, "check");
    assert.deepEqual([status, stderr], [0, ""], site);
  }
});
