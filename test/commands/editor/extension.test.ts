import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { before, test } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { makeVsix } from "../../../compiler/commands/editor/vscode/vsix.ts";
import { packageRoot } from "../../../compiler/package/root.ts";

const { resolve } = createRequire(import.meta.url);
const OTHERS: Record<string, string> = { "text.html.basic": "html", "source.js": "javascript", "source.css": "css" };

let files: Record<string, Uint8Array>;
let grammar: textmate.IGrammar;
const readJson = (name: string) => JSON.parse(strFromU8(files[path.posix.join("extension", name)]));

before(async () => {
  files = unzipSync(await makeVsix());
  await oniguruma.loadWASM(fs.readFileSync(resolve("vscode-oniguruma/release/onig.wasm")));
  const [own] = readJson("package.json").contributes.grammars;
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    async loadGrammar(scope) {
      if (scope === own.scopeName) return readJson(own.path);
      return (
        OTHERS[scope] && JSON.parse(fs.readFileSync(resolve(`tm-grammars/grammars/${OTHERS[scope]}.json`), "utf8"))
      );
    },
  });
  grammar = (await registry.loadGrammar(own.scopeName))!;
});

/** The scopes of each character. */
function tokenize(text: string): string[] {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const scopesAt = (at: number) => tokens.findLast(({ startIndex }) => startIndex <= at)!.scopes.join(" ");
    return Array.from({ length: line.length + 1 }, (_, at) => scopesAt(at));
  });
}

test("the archive has each file that its manifest names, and the licences of what it bundles", () => {
  const { main, version, contributes } = readJson("package.json");
  assert.match(strFromU8(files[path.posix.join("extension", main)]), /require\("vscode"\)/);
  assert.deepEqual(readJson(contributes.languages[0].configuration).brackets[0], ["{", "}"]);
  assert.ok(strFromU8(files["extension.vsixmanifest"]).includes(`Version="${version}"`));
  assert.match(strFromU8(files["extension/notices.txt"]), /^vscode-languageclient\n/m);
});

/** By a piece of the text, how the last of its scopes begins. */
const cases: [text: string, scopes: Record<string, string>][] = [
  [
    "<server >var n = f(1.5);</Server><b>",
    { var: "storage", "f(": "entity.name.function", "1.5": "constant.numeric", "b>": "entity.name.tag" },
  ],
  [
    "<SERVER>if (a) {</SERVER>\n<td>else<SERVER>}</SERVER>",
    { if: "keyword.control", td: "entity.name.tag", else: "text.html" },
  ],
  ["<SERVER>n++ // count</SERVER><td>", { count: "comment", td: "entity.name.tag" }],
  [
    '<SERVER>/* one\ntwo </SERVER><td><SERVER>"open</SERVER><th>',
    { two: "comment", td: "entity.name.tag", open: "string", th: "entity.name.tag" },
  ],
  ['<SERVER>s = "<\\/SERVER> `x`"; more</SERVER>', { x: "string", more: "variable" }],
  ['<SERVER>x = /[/"]y/g; a = b / c / d</SERVER>', { y: "string.regexp", c: "variable" }],
  [
    '<a href="x?`atp.escape(id)`" title=`"t" + n`>`1`</a>',
    { "x?": "string", atp: "support", title: "entity.other.attribute-name", "n`": "variable", "1": "constant.numeric" },
  ],
  [
    "<option <SERVER>if (on) {</SERVER>selected<SERVER>}</SERVER>>",
    { if: "keyword.control", selected: "entity.other.attribute-name" },
  ],
  ["<script>var s = '`name`'; go();</script>", { name: "variable.other.readwrite", go: "entity.name.function" }],
  ["<!-- `when` later -->", { when: "variable", later: "comment" }],
  [
    '<!-- #include file="a.inc" -->\n<SERVER>\n<!--#INCLUDE virtual=/b.js-->\n</SERVER>',
    { "#include": "keyword", "a.inc": "string", "/b.js": "string" },
  ],
  ["<p>a lone ` here\n<td>", { here: "text.html", td: "entity.name.tag" }],
];
for (const [text, expected] of cases) {
  test(`the grammar reads ${JSON.stringify(text)}`, () => {
    const scopes = tokenize(text);
    for (const [piece, scope] of Object.entries(expected)) {
      const found = scopes[text.indexOf(piece)];
      assert.ok(found.split(" ").at(-1)!.startsWith(scope), `${piece} is ${found}`);
    }
  });
}

test("in the bank's pages, the grammar sees script in each block and nowhere else", () => {
  const folder = path.join(packageRoot, "examples/homebank");
  const names = fs.readdirSync(folder).filter((name) => name.endsWith(".atp"));
  assert.ok(names.length > 0);
  for (const name of names) {
    const text = fs.readFileSync(path.join(folder, name), "utf8");
    const scopes = tokenize(text);
    const seen = text.replace(/./g, (character, at) => (scopes[at].includes("block.atp") ? character : ""));
    assert.equal(
      seen.replaceAll("\n", ""),
      text
        .match(/<SERVER>[^]*?<\/SERVER>/g)!
        .join("")
        .replaceAll("\n", ""),
      name,
    );
  }
});
