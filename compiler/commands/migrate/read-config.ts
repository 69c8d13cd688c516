import fs from "node:fs";
import path from "node:path";
import { notCarriedOver } from "../../diagnostics/catalogue/migrate.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import { decodeFile } from "../../site/decode.ts";
import { SourceFile, type Span } from "../../diagnostics/source-file.ts";
import { type Command, parseCommands, substitute, textOf, type Word } from "./tcl.ts";

/** One command, with its variables filled in. */
export interface Directive {
  /** As written; compare it in lower case. */
  name: string;
  args: string[];
  span: Span;
  /** The pattern of the `Region` that it stands in. */
  region?: string;
  /** The program and the class name of the `Server` that it stands in. */
  server?: string;
  /** It stands under an `if` or the like, or in a region for one host or port. */
  isConditional?: boolean;
}

type Surroundings = Pick<Directive, "region" | "server" | "isConditional">;

const CONTROL = /^(if|else|elseif|foreach|for|while|switch|case|catch)$/;
const DEEPEST = 32;

/** Flattens a configuration, with the files that it sources, into directives. */
export function readDirectives(file: string, report: Report): Directive[] {
  const directives: Directive[] = [];
  const variables = new Map<string, Word>();
  const procedures = new Map<string, Word>();
  const underWay = new Set<string>();

  function run(span: Span, around: Surroundings): void {
    const key = `${span.file.name} ${span.start}`;
    if (underWay.has(key) || underWay.size > DEEPEST) return;
    underWay.add(key);
    for (const command of parseCommands(span, report)) perform(command, around);
    underWay.delete(key);
  }

  function perform({ span, words }: Command, around: Surroundings): void {
    const [name, ...args] = words.map((word) => substitute(word, variables));
    const kind = name.toLowerCase();
    const last = words.at(-1)!;
    const named = last.isBraced ? undefined : variables.get(textOf(last).replace(/^\$/, " ").trim());
    const body = (named ?? last).span;
    if ((kind === "set" || kind === "regionset") && args.length === 2) {
      const span = last.isBraced ? last.span : new SourceFile(last.span.file.name, args[1]).span(0, args[1].length);
      variables.set(args[0], { span, isBraced: true });
    } else if (kind === "proc" && args.length === 3) procedures.set(args[0], last);
    else if (procedures.has(name))
      run(procedures.get(name)!.span, { ...around, isConditional: args.length > 0 || around.isConditional });
    else if (kind === "eval" && args.length === 1 && (named || last.isBraced)) run(body, around);
    else if (kind === "source" && findSourced(span, args[0] ?? ""))
      run(open(findSourced(span, args[0])!, report), around);
    else if (kind === "region" && args.length >= 2 && (named || last.isBraced)) {
      if (args.length > 2)
        report.add(notCarriedOver(span, `the option ${args[0]}`, "Its passwords hold for every host and port."));
      run(body, { region: args.at(-2), isConditional: around.isConditional || args.length > 2 });
    } else if (kind === "server" && args.length === 2) {
      const className = /\bServerClassName\s+(\S+)/i.exec(args[1])?.[1] ?? "";
      run(body, { ...around, server: `${path.posix.basename(args[0])} ${className}` });
    } else if (CONTROL.test(kind)) runBranches(kind, span, words, around);
    else directives.push({ name, args, span, ...around });
  }

  function runBranches(kind: string, span: Span, words: Word[], around: Surroundings): void {
    // The usual test, for a file of the old installation, is taken to hold.
    const isGuard = kind === "if" && words.length === 3 && /^\s*\[\s*file exists [^\]]*\]\s*$/.test(textOf(words[1]));
    if (!isGuard)
      report.add(
        notCarriedOver(span, `the ${kind}`, "Conditions are not evaluated. A password under one holds always."),
      );
    const isTest = (i: number): boolean => /^(if|elseif|while)$/.test(textOf(words[i - 1]));
    const bodies = kind.startsWith("for")
      ? words.slice(-1)
      : words.filter((word, i) => i > 0 && word.isBraced && !isTest(i));
    const inner = { ...around, isConditional: around.isConditional || !isGuard };
    for (const { span: body } of bodies) {
      if (kind !== "switch" && kind !== "case") run(body, inner);
      else
        for (const arm of parseCommands(body, report).flatMap((each) => each.words))
          if (arm.isBraced) run(arm.span, inner);
    }
  }

  const whole = open(file, report);
  if (whole.file.text.trim() === "") throw new UsageError(`${file} is empty; copy it from the old machine again`);
  run(whole, {});
  return directives;
}

/** The old machine's folders are not here, so a sourced file is looked for beside the one that names it. */
function findSourced({ file }: Span, written: string): string | undefined {
  const beside = path.join(path.dirname(file.name), path.posix.basename(written));
  return fs.statSync(beside, { throwIfNoEntry: false })?.isFile() ? beside : undefined;
}

function open(name: string, report: Report): Span {
  const { file, faults } = decodeFile(name, fs.readFileSync(name));
  report.add(...faults.filter(({ severity }) => severity === "error"));
  return file.span(0, file.text.length);
}
