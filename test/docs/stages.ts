// Turns the samples of a doc into folders.
import fs from "node:fs";
import path from "node:path";
import { packageRoot } from "../../compiler/package/root.ts";
import { makeFolder, writeFiles } from "../support/folders.ts";
import type { Doc, Sample } from "./manual.ts";
import type { Mock } from "./mock.ts";

/** The reader's folder, as it is before a doc gives one of its files a new text. */
export interface Stage {
  folder: string;
  /** The site, which is the folder or lies in it. */
  root: string;
  /** Those that are new in this stage, each with its file if it is one. */
  samples: (Sample & { file?: string })[];
}

export function kindOf({ language, text, marks }: Sample): "page" | "script" | "module" | "compiled" | "other" {
  if ("foreign" in marks || "output" in marks) return "other";
  if (marks.title?.endsWith(".atp") || (!marks.title && (language === "atp" || language === "html"))) return "page";
  if (language === "ts" && /^\/\/ Compiled by atpc|function render\(\w+: Page/m.test(text)) return "compiled";
  if (language === "ts" || (language === "js" && /^(import|export) /m.test(text))) return "module";
  return language === "js" && !marks.title ? "script" : "other";
}

export function writeStages(doc: Doc, mock: Mock): Stage[] {
  const config = doc.samples.find(({ marks }) => marks.title?.endsWith("atp.config.json"));
  const site = path.dirname(config?.marks.title ?? ".");
  const stages: Stage[] = [];
  const files: Record<string, string> = {};
  for (const samples of splitAtRepeats(doc.samples)) {
    const folder = makeProject();
    const root = path.join(folder, site);
    for (const [from, to] of sourcesOf(doc)) fs.cpSync(from, path.join(root, to), { recursive: true });
    const placed = samples.map((sample) => {
      const name = sample.marks.title ?? nameOf(sample, site);
      if (name === undefined) return sample;
      const text = kindOf(sample) === "script" ? `<SERVER>\n${sample.text}\n</SERVER>` : `${sample.text}\n`;
      const written = { [name]: "mock" in sample.marks ? mock.redirect(text) : text };
      if (sample.marks.title) Object.assign(files, written);
      else writeFiles(folder, written);
      return { ...sample, file: path.join(folder, name) };
    });
    writeFiles(folder, files);
    stages.push({ folder, root, samples: placed });
  }
  return stages;
}

function splitAtRepeats(samples: Sample[]): Sample[][] {
  const groups: Sample[][] = [[]];
  for (const sample of samples) {
    const { title } = sample.marks;
    if (title && groups.at(-1)!.some(({ marks }) => marks.title === title)) groups.push([]);
    groups.at(-1)!.push(sample);
  }
  return groups;
}

function nameOf(sample: Sample, site: string): string | undefined {
  const kind = kindOf(sample);
  if (kind === "module") return `line-${sample.line}.${sample.language}`;
  return kind === "page" || kind === "script" ? path.join(site, `line-${sample.line}.atp`) : undefined;
}

/** What the site holds besides the samples: the doc's fixtures, and each `with`. */
function sourcesOf({ name, samples }: Doc): [from: string, to: string][] {
  const fixtures = path.join(import.meta.dirname, "fixtures", path.basename(name, ".md"));
  const named = samples.flatMap(({ marks }) => marks.with ?? []);
  const sources = named.map((from): [string, string] => [path.join(packageRoot, from), path.basename(from)]);
  return fs.existsSync(fixtures) ? [[fixtures, "."], ...sources] : sources;
}

let parent: string | undefined;

/** An empty folder from which atpc, and the packages that it is developed with, can be imported. */
export function makeProject(): string {
  if (!parent) {
    parent = makeFolder({ "package.json": '{ "type": "module" }' });
    const [ours, theirs] = [packageRoot, parent].map((folder) => path.join(folder, "node_modules"));
    fs.mkdirSync(theirs);
    for (const name of fs.readdirSync(ours)) fs.symlinkSync(path.join(ours, name), path.join(theirs, name));
    fs.symlinkSync(packageRoot, path.join(theirs, "atpc"));
  }
  return fs.mkdtempSync(path.join(parent, "project-"));
}
