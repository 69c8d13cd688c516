// Runs every sample of the manual. manual.ts says how a sample is marked.
import assert from "node:assert/strict";
import { test } from "node:test";
import { parse, type ParseError } from "jsonc-parser";
import { Report } from "../../compiler/diagnostics/diagnostic.ts";
import { SourceFile } from "../../compiler/diagnostics/source-file.ts";
import { compile } from "../../compiler/index.ts";
import { readConfig } from "../../compiler/site/config.ts";
import type { SiteFiles } from "../../compiler/site/files.ts";
import { parseScript } from "../../runtime/families/sql/parse/index.ts";
import schema from "../../templates/atp.config.schema.json" with { type: "json" };
import { assertHolds, docs, type Sample, squeeze, WALKTHROUGHS } from "./manual.ts";
import { type Mock, startMock } from "./mock.ts";
import { checkTypes, prepareModules, runModule } from "./modules.ts";
import { checkStage, openStage, type Visitor } from "./pages.ts";
import { kindOf, type Stage, writeStages } from "./stages.ts";

for (const doc of docs.filter(({ name, samples }) => samples.length > 0 && !WALKTHROUGHS.includes(name))) {
  test(`the samples of ${doc.name} run`, async () => {
    using mock = await startMock();
    const faults: string[] = [];
    for (const stage of writeStages(doc, mock)) faults.push(...(await runStage(stage, mock)));
    assert.ok(faults.length === 0, faults.map((fault) => `${doc.name}:${fault}`).join("\n"));
  });
}

/** Gives each fault, after the line of its sample. */
async function runStage(stage: Stage, mock: Mock): Promise<string[]> {
  const faults: string[] = [];
  const attempt = async ({ line }: Sample, work: () => unknown) => {
    try {
      await work();
    } catch (error) {
      faults.push(`${line}: ${(error as Error).message}`);
    }
  };
  const modules = stage.samples.filter((sample) => kindOf(sample) === "module");
  // Running a site writes the declarations that its modules import.
  await using visitor = await openStage(stage, mock);
  await attempt(stage.samples[0], () => checkStage(stage));
  if (modules[0])
    await attempt(modules[0], () => prepareModules(stage, modules).then(() => checkTypes(stage, modules)));
  let output = "";
  for (const sample of stage.samples) {
    await attempt(sample, async () => {
      output = (await runSample(sample, stage, visitor)) ?? output;
      assertHolds(output, "output" in sample.marks ? sample.text : (sample.marks.prints ?? ""));
    });
  }
  return faults;
}

/** Gives the sample's output, if it has any. */
async function runSample(sample: Stage["samples"][number], stage: Stage, visitor: Visitor): Promise<string | void> {
  const { language, text, marks, file } = sample;
  switch (kindOf(sample)) {
    case "page":
    case "script":
      // A page that does not compile has failed the check, unless that is what it shows.
      return visitor.pages.includes(file!) ? visitor.visit(file!, marks) : undefined;
    case "module":
      return language === "js" || text.includes("node:test") ? runModule(stage, sample) : undefined;
    case "compiled":
      return checkCompiled(sample, stage);
  }
  if ("foreign" in marks || "output" in marks) return;
  if (language === "sql") parseScript(text);
  if (language === "json") checkJson(sample);
}

/** The lines must stand, in this order, in the module of the page before. A comment with … marks a gap. */
function checkCompiled({ text, line }: Sample, { samples }: Stage): void {
  const page = samples.findLast((sample) => sample.line < line && kindOf(sample) === "page");
  assert.ok(page, "no page comes before this module");
  const { code = "" } = compile(page.file!);
  let rest = squeeze(code);
  for (const part of text.split("\n").map(squeeze)) {
    if (/^\/\/ (Compiled by|.*(…|\.\.\.))/.test(part)) continue;
    assert.ok(rest.includes(part), `"${part}" is not in:\n${code}`);
    rest = rest.slice(rest.indexOf(part) + part.length);
  }
}

/** Settings with no title are a part of some configuration, whose files are taken to exist. */
function checkJson({ text, marks }: Sample): void {
  const errors: ParseError[] = [];
  const value = parse(text, errors, { allowTrailingComma: true });
  assert.equal(errors.length, 0, "this is not JSON");
  if (marks.title || !Object.keys(value).some((key) => key in schema.properties)) return;
  const report = new Report();
  readConfig(new SourceFile("atp.config.json", text), { find: (name: string) => name } as SiteFiles, report);
  assert.ok(report.all.length === 0, report.all.map(({ message }) => message).join("\n"));
}
