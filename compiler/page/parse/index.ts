import type * as t from "@babel/types";
import { includeInFunction } from "../../diagnostics/catalogue/page.ts";
import { syntaxError, textCannotStand } from "../../diagnostics/catalogue/script.ts";
import { moduleSyntax } from "../../diagnostics/catalogue/mistakes.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import type { Segment } from "../scan/segment.ts";
import type { SourceFile, Span } from "../../diagnostics/source-file.ts";
import { assemble, isBlank, type Layout, layOut, LIBRARY_MARK, RUN_MARK, type Run, textOf } from "./assemble.ts";
import { childrenOf, isForEach, isFunction } from "./ast.ts";
import { explainFault } from "./explain.ts";
import { type Parsed, parseScript } from "./parse-script.ts";
import type { Script } from "./script.ts";

export interface ParsedFile {
  script: Script;
  program: t.Program;
  comments: readonly t.Comment[];
  /** The statement that stands for each run. After its mark, it holds one statement for each backquote. */
  runs: Map<t.BlockStatement, Run>;
  /** The empty block that stands for each library, with its index. One that is not at the top level is missing. */
  loads: Map<t.Node, number>;
}

const RESERVED = "$atp and names that start with $atp$ are the compiler's own";
const CONTINUATION = /^(?:\s|\/\/.*[\r\n]|\/\*(?:[^*]|\*(?!\/))*\*\/)*(?:else|catch|finally|case|default)(?![\w$])/;

/** Parses a file's blocks as one script, in which the text between them is statements. */
export function parseSegments(
  file: SourceFile,
  segments: readonly Segment[],
  report: Report,
  libraries: readonly Span[] = [],
): ParsedFile | undefined {
  const layout = layOut(segments);
  const { parts } = layout;
  const reserved = findReserved(segments.filter(({ span }) => !libraries.includes(span)));
  if (reserved) return void report.add(syntaxError(reserved, RESERVED));
  const dropped = new Set<number>();
  for (let i = parts.length - 1, continues = false; i >= 0; i--) {
    const part = parts[i];
    if (continues && isBlank(part)) dropped.add(i);
    else if (Array.isArray(part)) continues = false;
    else if (/\S/.test(textOf(part))) continues = CONTINUATION.test(textOf(part));
  }
  for (;;) {
    const parsed = parseScript(assemble(parts, dropped, file.span(0), libraries));
    const found =
      parsed.program && parsed.faults.length === 0
        ? findRuns(parsed.script, parsed.program, layout, report)
        : undefined;
    const misplaced = found
      ? parts.findIndex((part, i) => Array.isArray(part) && !dropped.has(i) && !found.indexes.has(i))
      : runAtFault(parsed);
    if (isBlank(parts[misplaced])) dropped.add(misplaced);
    else if (found && misplaced < 0)
      return {
        script: parsed.script,
        program: parsed.program!,
        comments: parsed.comments,
        runs: found.runs,
        loads: findLoads(parsed.script, parsed.program!),
      };
    else if (found) return void report.add(textCannotStand((parts.at(misplaced) as Run)[0].span));
    else return void report.add(...parsed.faults.map((fault) => explainFault(parsed.script, fault)));
  }
}

function findLoads({ text }: Script, program: t.Program): ParsedFile["loads"] {
  const loads: ParsedFile["loads"] = new Map();
  for (const node of program.body) {
    if (node.type !== "BlockStatement" || !text.startsWith(LIBRARY_MARK, node.start! + 1)) continue;
    loads.set(
      Object.assign(node, { body: [], children: [] }),
      Number.parseInt(text.slice(node.start! + LIBRARY_MARK.length + 2, node.end!), 10),
    );
  }
  return loads;
}

function findReserved(segments: readonly Segment[]): Span | undefined {
  for (const { kind, span } of segments) {
    const at = kind === "server" || kind === "backquote" ? textOf(span).indexOf("$atp$") : -1;
    if (at >= 0) return span.file.span(span.start + at, span.start + at + 4);
  }
  return undefined;
}

/** The run in which, or just after which, the parser stumbled; -1 if none. */
function runAtFault({ script, faults }: Parsed): number {
  const at = faults[0].offset;
  const start = script.text.lastIndexOf(`{${RUN_MARK}+`, at);
  const run =
    start < 0
      ? null
      : /^\{[\w$]+\+(\d+);?\}?\s*$|^\{?[\w$]*$/.exec(script.text.slice(start, at + (at === start ? 1 : 0)));
  return run ? Number.parseInt(script.text.slice(start + RUN_MARK.length + 2), 10) : -1;
}

function findRuns(
  script: Script,
  program: t.Program,
  layout: Layout,
  report: Report,
): { runs: ParsedFile["runs"]; indexes: Set<number> } {
  const runs: ParsedFile["runs"] = new Map();
  const indexes = new Set<number>();
  const functions: t.Node[] = [];
  const visit = (node: t.Node, parent: t.Node): void => {
    const isRun = node.type === "BlockStatement" && script.text.startsWith(RUN_MARK, node.start! + 1);
    // Only where any statement could stand: not as the body of a function or a try.
    if (isRun && !isFunction(parent) && parent.type !== "TryStatement" && parent.type !== "CatchClause") {
      const index = Number.parseInt(script.text.slice(node.start! + RUN_MARK.length + 2, node.start! + 30), 10);
      const run = layout.parts[index];
      if (Array.isArray(run)) runs.set(node, run);
      indexes.add(index);
      node.body.shift();
    } else if (node.type === "RegExpLiteral") checkPattern(node, script, report);
    else if (node.type === "Import") report.add(moduleSyntax(script.spanOf(node.start!, node.end!), "import"));
    else if (node.type === "Identifier" && node.name === "$atp")
      report.add(syntaxError(script.spanOf(node.start!, node.end!), RESERVED));
    else if (node.type === "CallExpression" && isAssigned(node, parent))
      report.add(syntaxError(script.spanOf(node.start!, node.end!), "a call cannot be assigned to"));
    else if (isFunction(node)) functions.push(node);
    for (const child of childrenOf(node)) visit(child, node);
  };
  visit(program, program);
  for (const span of layout.includes)
    if (functions.some((node) => encloses(script, node, span))) report.add(includeInFunction(span));
  return { runs, indexes };
}

/** Sloppy script may say `f() = 1`, which can only throw. A module may not. */
function isAssigned(node: t.Node, parent: t.Node): boolean {
  if (parent.type === "AssignmentExpression" || isForEach(parent)) return (parent.left as t.Node) === node;
  return parent.type === "UpdateExpression";
}

function encloses(script: Script, node: t.Node, directive: Span): boolean {
  const first = script.spanOf(node.start!);
  if (first.file !== directive.file || first.start > directive.start) return false;
  const last = script.spanOf(node.end! - 1);
  return last.file === directive.file && last.start > directive.start;
}

/** The parser does not look inside a regular expression. */
function checkPattern(node: t.RegExpLiteral, script: Script, report: Report): void {
  try {
    RegExp(node.pattern, node.flags);
  } catch (error) {
    report.add(syntaxError(script.spanOf(node.start!, node.end!), (error as Error).message.replace(/^I/, "i")));
  }
}
