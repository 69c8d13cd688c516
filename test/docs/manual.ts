// Reads README.md and docs/. What follows a sample's language says how to test it, and is not shown to readers:
//
//   ```atp title="orders.atp" query="id=7" prints="Order 7"
//
// title    The sample is this file. The files of one doc make a site, and a title that comes again starts its next stage.
//          What the reader need not see goes in test/docs/fixtures/NAME/, for the doc NAME.md.
// with     A file or folder of the package, to copy into the site.
// query    The page's query. `post` is a form, `json` a body, and `upload="field=text"` a file. Cookies carry over.
// prints   Text that the headers or the output must hold. A later block marked `output` does the same in plain view.
// status   The page's status, if it is 400 or more.
// reports  The codes of the diagnostics that the sample is meant to get.
// mock     The page calls a gateway or a host under example.com. A mock answers with this text, or else from the site.
// serves   The sample is a server on PORT, and this is the path to ask for.
// foreign  The sample is for another program, as PostgreSQL's own SQL is, and is not run.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { marked, type Token, type Tokens } from "marked";
import { packageRoot } from "../../compiler/package/root.ts";

export interface Sample {
  language: string;
  text: string;
  line: number;
  marks: Record<string, string | undefined>;
}

export interface Doc {
  /** From the package's root. */
  name: string;
  text: string;
  /** At every depth, in order. */
  tokens: Token[];
  samples: Sample[];
}

/** These are followed in order, commands and all. */
export const WALKTHROUGHS = ["docs/guide/tutorial.md", "docs/guide/migration.md"];

const names = fs.readdirSync(path.join(packageRoot, "docs"), { recursive: true, encoding: "utf8" });

export const docs: Doc[] = ["README.md", ...names.map((name) => `docs/${name}`).sort()]
  .filter((name) => name.endsWith(".md"))
  .map(readDoc);

function readDoc(name: string): Doc {
  const text = fs.readFileSync(path.join(packageRoot, name), "utf8");
  const tokens: Token[] = [];
  marked.walkTokens(marked.lexer(text), (token) => void tokens.push(token));
  const fences = [...text.matchAll(/^ *(`{3,})[^]*?^ *\1$/gm)].map(
    ({ index }) => text.slice(0, index).split("\n").length,
  );
  const blocks = tokens.filter((token) => token.type === "code" && token.codeBlockStyle !== "indented");
  return { name, text, tokens, samples: blocks.map((block, i) => toSample(block as Tokens.Code, fences[i])) };
}

function toSample({ lang = "", text }: Tokens.Code, line: number): Sample {
  const [language] = lang.split(" ");
  const marks = [...lang.slice(language.length).matchAll(/(\w+)(?:=(["'])(.*?)\2)?/g)];
  return { language, text, line, marks: Object.fromEntries(marks.map(([, key, , value]) => [key, value ?? ""])) };
}

export function squeeze(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}

export function assertHolds(output: string, expected: string): void {
  assert.ok(squeeze(output).includes(squeeze(expected)), `"${expected}" is not in:\n${output}`);
}
