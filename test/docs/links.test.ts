import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import Slugger from "github-slugger";
import { packageRoot } from "../../compiler/package/root.ts";
import { readFolder } from "../support/folders.ts";
import { type Doc, docs } from "./manual.ts";

const { files } = JSON.parse(fs.readFileSync(path.join(packageRoot, "package.json"), "utf8"));
const exists = (name: string) => fs.existsSync(path.join(packageRoot, name));
const isPacked = (name: string) => name === "README.md" || files.includes(name.split("/")[0]);

/** These speak to someone who has the repository, so they may name its tests and benchmarks. */
const FOR_CONTRIBUTORS = ["README.md", "docs/architecture.md", "docs/performance.md"];

function anchorsOf({ tokens }: Doc): string[] {
  const slugger = new Slugger();
  return tokens.flatMap((token) => (token.type === "heading" ? slugger.slug(token.text) : []));
}

/** What each link within the package leads to, from the package's root. */
function linksOf({ name, tokens }: Doc): { href: string; file: string; anchor?: string }[] {
  return tokens
    .flatMap((token): string[] => {
      if (token.type === "link" || token.type === "image") return [token.href];
      return token.type === "html" ? [...token.raw.matchAll(/\b(?:src|href)="(.*?)"/g)].map(([, href]) => href) : [];
    })
    .filter((href) => !/^[a-z]+:/.test(href))
    .map((href) => {
      const [file, anchor] = href.split("#");
      return { href, file: file ? path.posix.join(name, "..", file) : name, anchor };
    });
}

function faultOf(file: string, anchor?: string): string | undefined {
  if (!exists(file)) return "there is no such file";
  if (!isPacked(file)) return "it is not in the package";
  const target = docs.find(({ name }) => name === file);
  return anchor && !(target && anchorsOf(target).includes(anchor)) ? "there is no such heading" : undefined;
}

for (const doc of docs) {
  test(`the links and paths of ${doc.name} lead somewhere`, () => {
    const faults = linksOf(doc).flatMap(({ href, file, anchor }) => {
      const fault = faultOf(file, anchor);
      return fault ? `${href}: ${fault}` : [];
    });
    const spans = doc.tokens.flatMap((token): string[] => (token.type === "codespan" ? [token.text] : []));
    const scripts = doc.samples.filter(({ language }) => language === "sh").map(({ text }) => text);
    const paths = [...spans, ...scripts]
      .join("\n")
      .matchAll(
        /(?:^|\s|node_modules\/atpc\/)((?:compiler|runtime|templates|examples|benchmarks|test(?=\/\w+\/))\/\S*)/g,
      );
    for (const [, written] of paths) {
      const file = written.replace(/\/(dist\/|[A-Z]{3,}\b|\*).*/, "");
      if (!exists(file)) faults.push(`${file}: there is no such file`);
      else if (!isPacked(file) && !FOR_CONTRIBUTORS.includes(doc.name))
        faults.push(`${file}: it is not in the package`);
    }
    assert.deepEqual(faults, []);
  });
}

test("every page and picture can be reached from the README", () => {
  const reached = new Set(["README.md"]);
  for (const name of reached) {
    const doc = docs.find((each) => each.name === name);
    for (const { file } of doc ? linksOf(doc) : []) reached.add(file);
  }
  const all = Object.keys(readFolder(path.join(packageRoot, "docs"))).map((name) => `docs/${name}`);
  assert.deepEqual(
    all.filter((name) => !reached.has(name)),
    [],
  );
});

test("the pages that the code names exist", () => {
  const faults = ["compiler", "runtime", "templates", "examples", "benchmarks"].flatMap((top) =>
    Object.entries(readFolder(path.join(packageRoot, top))).flatMap(([name, text]) =>
      [...text.matchAll(/\b(docs\/[\w/-]+\.md)(?:#([\w-]+))?/g)]
        .filter(([, file, anchor]) => faultOf(file, anchor))
        .map(([written]) => `${top}/${name}: ${written}`),
    ),
  );
  assert.deepEqual(faults, []);
});
