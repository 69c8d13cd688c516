// The parts of the manual that the code knows. Each stands between two comments, and `npm run docs` writes it:
//
//   <!--generated:commands-->           The commands and flags, from compiler/cli/program.ts.
//   <!--generated:settings.limits-->    The keys at that place of the JSON Schema. `*` is any key, or any item.
//   <!--generated:diagnostics.error-->  The catalogue's entries of that severity, by their doc comments or messages.
//   <!--/generated-->
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import type { Command, Option } from "commander";
import { format, resolveConfig } from "prettier";
import { createProgram } from "../../compiler/cli/program.ts";
import { packageRoot } from "../../compiler/package/root.ts";
import { catalogueFiles, listCodes } from "../../compiler/site/warnings.ts";
import schema from "../../templates/atp.config.schema.json" with { type: "json" };

const PART = /(<!--generated:(\w+)(\S*)-->)[^]*?(<!--\/generated-->)/g;
const WRITERS: Record<string, (place: string[]) => string[]> = { commands, settings, diagnostics };

export async function withGenerated(text: string): Promise<string> {
  if (!text.includes("<!--generated:")) return text;
  const filled = text.replace(PART, (_, start, kind, place, end) =>
    [start, "", ...WRITERS[kind](place.split(".").slice(1)), "", end].join("\n"),
  );
  return format(filled, { ...(await resolveConfig(path.join(packageRoot, "README.md"))), parser: "markdown" });
}

function commands(): string[] {
  const seen = new Set<string>();
  const isNew = ({ long, description }: Option) => seen.size < seen.add(`${long} ${description}`).size;
  return leavesOf(createProgram()).flatMap((command) => {
    const name = command.parent!.parent ? `${command.parent!.name()} ${command.name()}` : command.name();
    const usage = command
      .usage()
      .replace("[options]", "")
      .trim()
      .replace(/<(.*?)>/g, "$1");
    const fresh = command.options.filter(isNew);
    const repeated = command.options.filter((option) => !fresh.includes(option)).map(({ long }) => `\`${long}\``);
    const summary = sentence(command.description());
    return [
      `### atpc ${name}`,
      "",
      [...(usage ? [`\`${usage.toUpperCase()}\`:`] : []), summary].join(" "),
      "",
      ...fresh.map(describeOption),
      ...(repeated.length > 0 ? [`- ${repeated.join(", ")}: As above.`] : []),
      "",
    ];
  });
}

function leavesOf(command: Command): Command[] {
  const shown = command.createHelp().visibleCommands(command);
  const own = shown.filter((each) => each.name() !== "help");
  return own.length > 0 ? own.flatMap(leavesOf) : [command];
}

function describeOption({ flags, description, argChoices, defaultValue }: Option): string {
  const usage = flags.replace(/<(.*)>/, (_, name: string) => argChoices?.join("|") ?? name.toUpperCase());
  const hasDefault = typeof defaultValue === "string" || typeof defaultValue === "number";
  return `- \`${usage}\`${hasDefault ? ` (${defaultValue})` : ""}: ${sentence(description)}`;
}

interface Schema {
  description?: string;
  default?: unknown;
  enum?: unknown[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  items?: Schema;
}

function settings(place: string[]): string[] {
  const { properties } = place.reduce<Schema>(
    (at, key) => (key === "*" ? (at.items ?? (at.additionalProperties as Schema)) : at.properties![key]),
    schema as unknown as Schema,
  );
  return Object.entries(properties!).map(([key, { description, default: value, enum: choices }]) => {
    assert.ok(description, `the schema does not describe ${[...place, key].join(".")}`);
    const values = [...new Set([value, ...(choices ?? [])])].map((each) => JSON.stringify(each));
    const shown = values.filter((each) => each && !/^(\{\}|\[\])$/.test(each)).map((each) => `\`${each}\``);
    return `- \`${key}\`${shown.length > 0 ? ` (${shown.join(", ")})` : ""}: ${sentence(description)}`;
  });
}

function diagnostics([severity]: string[]): string[] {
  const entries = catalogueFiles().flatMap((file) => fs.readFileSync(file, "utf8").split("\n\n"));
  return codesOf(severity).map((code) => {
    const entry = entries.find((each) => new RegExp(`(code: |error\\(\\s*)"${code}"`).test(each))!;
    const meaning =
      /^\/\*\* (.*) \*\/$/m.exec(entry)?.[1] ?? /^ {2}message: (["`])((?:(?!\$\{).)*)\1,$/m.exec(entry)?.[2];
    assert.ok(meaning, `${code} has a computed message, so its entry in the catalogue needs a doc comment`);
    return `- \`${code}\`: ${sentence(meaning)}`;
  });
}

function codesOf(wanted: string): string[] {
  return [...new Set(listCodes().flatMap(({ code, severity }) => (severity === wanted ? code : [])))].sort();
}

/** Help and messages are plain text in lower case, with no full stop. */
function sentence(text: string): string {
  const escaped = text.replace(/`.*?`|<.*?>|[\w/]*[*_][\w/]*/g, (found) => (found[0] === "`" ? found : `\`${found}\``));
  return escaped[0].toUpperCase() + escaped.slice(1).replace(/\.?$/, ".");
}
