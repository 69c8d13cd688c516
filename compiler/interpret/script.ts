import type * as t from "@babel/types";
import MagicString from "magic-string";
import type { Header } from "../../runtime/page/response.ts";
import { tooDeeplyNested } from "../diagnostics/catalogue/script.ts";
import type { Report } from "../diagnostics/diagnostic.ts";
import { eachNode, type FunctionNode, isFunction } from "../page/parse/ast.ts";
import { type Origins, originsOf } from "../page/parse/origins.ts";
import type { Edit } from "../page/parse/script.ts";
import { type Escaped, hasDeferred, type Leaf, spellEscaper, type Write } from "../page/place/write.ts";
import { type ReadPage, readPage } from "../page/read-page.ts";
import { readWithin } from "../site/shared-charset.ts";
import type { Site } from "../site/site.ts";
import { formatPosition } from "../diagnostics/source-file.ts";

/** A page as a script for V8. Plain data. */
export interface PreparedScript {
  /** The author's script, with calls on the global `$atp` where the text between blocks stood. */
  code: string;
  texts: string[];
  headers: Header[];
  files: string[];
  /** Functions whose text in `code` is not the author's. */
  functionTexts: [inScript: string, asWritten: string][];
  origins: Origins;
}

export function prepareScript(
  site: Site,
  name: string,
  report: Report,
  options: { executedBy?: string } = {},
): PreparedScript | undefined {
  const files = new Set([name]);
  const file = readWithin(site, name, options.executedBy ?? name, report);
  try {
    const page = readPage(site, file, report, files, options.executedBy);
    return page && !report.hasErrors ? { ...spell(page), headers: page.headers, files: [...files] } : undefined;
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
    return void report.add(tooDeeplyNested(file.span(0)));
  }
}

function spell(page: ReadPage): Omit<PreparedScript, "headers" | "files"> {
  const texts: string[] = [];
  const edits: Edit[] = [];
  const functions: FunctionNode[] = [];
  const textAt = (text: string): string => `$atp.texts[${JSON.stringify(page.file.name)}][${texts.push(text) - 1}]`;

  eachNode(page.program, (node) => {
    const writes = page.writes.get(node);
    if (writes) edits.push(...spellRun(node, writes, page.script.text, textAt));
    else if (isFunction(node)) functions.push(node);
    else if (node.type === "ThrowStatement") {
      const position = JSON.stringify(formatPosition(page.script.spanOf(node.start!)));
      const end = page.script.text[node.end! - 1] === ";" ? node.end! - 1 : node.end!;
      edits.push(insert(node.start! + "throw".length, " $atp.page.thrown(("), insert(end, `),${position})`));
    } else if (node.type === "TryStatement") {
      // V8 has no exception that a script cannot catch, and atp.quit must be one.
      for (const block of [node.handler?.body, node.finalizer])
        if (block) edits.push(insert(block.start! + 1, "$atp.page.stayEnded();"));
    }
  });
  edits.sort((a, b) => a.start - b.start || a.end - b.end);
  const script = page.script.edit(edits);
  const functionTexts = functions.flatMap(({ start, end }): PreparedScript["functionTexts"] => {
    const inScript = editedText(page.script.text, start!, end!, edits);
    const asWritten = page.script.writtenText(start!, end!);
    return inScript === asWritten ? [] : [[inScript, asWritten]];
  });
  return { code: script.text, texts, functionTexts, origins: originsOf(script) };
}

function insert(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

function editedText(text: string, from: number, to: number, edits: readonly Edit[]): string {
  const edited = new MagicString(text.slice(from, to));
  for (const { start, end, text: added } of edits) {
    if (start <= from || start >= to) continue;
    if (start === end) edited.appendLeft(start - from, added);
    else edited.update(start - from, end - from, added);
  }
  return edited.toString();
}

/** Replaces all of a run's stand-in but its fragments, which stay where they are. */
function spellRun(run: t.Node, writes: readonly Write[], source: string, textAt: (text: string) => string): Edit[] {
  const edits: Edit[] = [];
  let at = run.start!;
  let pending = "{";
  const keep = (node: t.Node, before: string, after: string, inner: Edit[] = []): void => {
    edits.push({ start: at, end: node.start!, text: pending + before }, ...inner);
    [at, pending] = [node.end!, after];
  };
  for (const write of writes) {
    if (write.kind === "text") pending += `$atp.out.${write.isHtmlOnly ? "htmlOnly" : "text"}(${textAt(write.text)});`;
    else if (write.kind === "header") pending += `$atp.page.response.applyMeta(...${JSON.stringify(write.header)});`;
    else if (write.kind === "joined") {
      const [before, after] = hasDeferred(write.leaves) ? ["$atp.escapers.resolveDeferred(", ",$atp.out)"] : ["", ""];
      const inner = write.leaves.flatMap((leaf) => spellLeaf(leaf, source));
      keep(write.expression, `$atp.out.print(${before}(`, `)${after});`, inner);
    } else if (write.place === "raw") keep(write.value, "$atp.out.print((", "));");
    else if (write.place === "asText" && !write.isUnquoted) keep(write.value, "$atp.out.html((", "));");
    else keep(write.value, "$atp.out.value((", `),${escaperOf(write)});`);
  }
  return [...edits, { start: at, end: run.end!, text: `${pending}}` }];
}

function escaperOf(escaped: Escaped): string {
  return spellEscaper(escaped, (name) => `$atp.escapers.${name}`, JSON.stringify);
}

function spellLeaf(leaf: Leaf, source: string): Edit[] {
  const { start, end } = leaf.node as { start: number; end: number };
  if (leaf.kind === "literal") return [{ start, end, text: JSON.stringify(leaf.text) }];
  if (leaf.kind === "fallback") {
    const operator = source.indexOf("||", leaf.node.left.end!);
    return [insert(start, "("), { start: operator, end: operator + 2, text: ")??(" }, insert(end, ")")];
  }
  if (leaf.place === "raw" && leaf.via !== "escapeIfTrue") return [];
  const [before, after] =
    leaf.place === "raw" ? ["((", ")||undefined)"] : [`$atp.out.${leaf.via}((`, `),${escaperOf(leaf)})`];
  return [
    { start, end: leaf.value.start!, text: before },
    { start: leaf.value.end!, end, text: after },
  ];
}
