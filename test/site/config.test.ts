import assert from "node:assert/strict";
import { test } from "node:test";
import { Report } from "../../compiler/diagnostics/diagnostic.ts";
import { loadSite, settingsOf } from "../../compiler/site/index.ts";
import { formatPosition } from "../../compiler/diagnostics/source-file.ts";
import { makeFolder } from "../support/folders.ts";

function load(config: string | Uint8Array) {
  const report = new Report();
  const site = loadSite(makeFolder({ "atp.config.json": config, "lib/globals.ts": "" }), report);
  return { site, faults: report.all.map(({ span, message, hint }) => `${formatPosition(span)} ${message}. ${hint}`) };
}

test("a site needs no configuration", () => {
  const site = loadSite(makeFolder(), new Report());
  assert.deepEqual([site.config.escape, site.config.backquotes, site.config.extensions], ["auto", true, [".atp"]]);
  const limits = {
    requestBytes: 10 << 20,
    requestFields: 10_000,
    pageSeconds: 30,
    memoryBytes: 0,
    outputBytes: 64 << 20,
    xmlDepth: 1000,
    xmlEntityBytes: 10 << 20,
  };
  assert.deepEqual(settingsOf(site), { limits, defines: {}, strictData: false });
});

test("values are put in their normal form, and the rest keep their defaults", () => {
  const given = {
    defines: { "=Cust": "$A.B" },
    globals: ".\\lib\\globals.ts",
    encoding: "SJIS",
    limits: { pageSeconds: 2 },
  };
  const { site, faults } = load(JSON.stringify(given));
  const { defines, globals, encoding, limits } = site.config;
  assert.deepEqual([faults, defines, globals, encoding], [[], { "=cust": "$A.B" }, "lib/globals.ts", "shift_jis"]);
  assert.deepEqual([limits.pageSeconds, limits.includeDepth], [2, 64]);
});

test("the file may have a byte-order mark, be UTF-16, or hold comments", () => {
  const text = '\ufeff{\r\n// why\r\n"defines": { "=a": "é" },\r\n}';
  for (const bytes of [Buffer.from(text), Buffer.from(text, "utf16le")]) {
    const { site, faults } = load(bytes);
    assert.deepEqual([faults, site.config.defines], [[], { "=a": "é" }]);
  }
});

test("the database's address stays out of what is bundled", () => {
  const { site } = load('{ "database": "postgres://me:secret@localhost/db" }');
  assert.doesNotMatch(JSON.stringify(settingsOf(site)), /secret/);
});

test("ATP_DISABLE_BACKQUOTE switches backquotes off", (t) => {
  t.after(() => delete process.env.ATP_DISABLE_BACKQUOTE);
  for (const [value, backquotes] of [
    ["yes", false],
    ["1", false],
    ["no", true],
  ] as const) {
    process.env.ATP_DISABLE_BACKQUOTE = value;
    assert.equal(load("{}").site.config.backquotes, backquotes);
  }
});

for (const [config, fault] of [
  ['{\n  "globlas": "x" }', /:2:3 there is no setting "globlas". Did you mean "globals"\?/],
  ['{ "limits": { "pageseconds": 1 } }', /:1:15 .*Did you mean "pageSeconds"/],
  ['{ "__proto__": {} }', /no setting "__proto__". The settings here are defines, /],
  ['{ "escape": "non" }', /:1:13 "escape" must be "auto" or "none". Did you mean "none"/],
  ['{ "backquotes": "no" }', /must be true or false/],
  ['{ "limits": { "requestFields": 1.5 } }', /"limits.requestFields" must be a whole number from 0 up/],
  ['{ "limits": { "pageSeconds": 0 } }', /must be a number from 0.001 to 86400/],
  ['{ "defines": { "cust": "x" } }', /:1:16 a key of "defines" must be a name that starts with =/],
  ['{ "defines": { "=a": "x", "=A": "y" } }', /:1:27 "=A" is set twice/],
  ['{ "extensions": ["atp"] }', /:1:18 .*an extension with its dot/],
  ['{ "globals": "lib/global.ts" }', /a file in the site. Did you mean "lib\/globals.ts"/],
  ['{ "globals": "../globals.ts" }', /a file in the site/],
  ['{ "encoding": "shift_jiz" }', /Did you mean "shift_jis"/],
  ['{ "escape": "none"\n "strictData": true }', /:2:2 this is not valid JSON: comma expected/],
  ["[]", /the configuration must be an object/],
] as const) {
  test(`refuses ${config.replaceAll("\n", "")}`, () => {
    const { faults } = load(config);
    assert.equal(faults.length, 1);
    assert.match(faults[0], fault);
  });
}

test("every wrong setting is reported in one run", () => {
  assert.equal(load('{ "a": 1, "escape": 2, "limits": null }').faults.length, 3);
});
