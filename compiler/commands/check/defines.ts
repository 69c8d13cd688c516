import type * as t from "@babel/types";
import type { Facts } from "../../page/analyze/index.ts";
import { unknownDefine } from "../../diagnostics/catalogue/check.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import { closest } from "../../site/closest.ts";

const BUILT_IN = ["=loopback", "=tandem_pathmon_name"];
const ALONE = /^(=[a-z][\w^-]*)$/gi;
const IN_SQL = /(?:\b(?:from|into|update|join|table|view)|,)\s+(=[a-z][\w^]*)/gi;

/** Finds defines in a page's strings that the site lacks. `known` holds what the compiler has said already. */
export function checkDefines({ scopes, links, site }: Facts, known: Report, report: Report): void {
  if (links.families.length === 0) return;
  const defines = Object.keys(site.config.defines);
  const hasSql = links.families.some(({ name }) => name === "sql");
  for (const [node, parent] of scopes.parents) {
    if (node.type !== "StringLiteral") continue;
    const span = scopes.spanOf(node);
    if (known.all.some(({ span: { file, start } }) => file === span.file && span.start <= start && start < span.end))
      continue;
    // Joined to more text, `=a` may be anything: part of a query string, or the start of a computed name.
    const isJoined = parent.type === "BinaryExpression";
    const found = [...(isJoined ? [] : node.value.matchAll(ALONE)), ...(hasSql ? node.value.matchAll(IN_SQL) : [])];
    for (const { 0: whole, 1: name, index } of found) {
      const isCut = index + whole.length === node.value.length && continuesWithValue(node, parent);
      if (isCut || [...defines, ...BUILT_IN].includes(name.toLowerCase())) continue;
      const start = span.start + Math.max(0, span.file.text.slice(span.start, span.end).indexOf(name));
      report.add(unknownDefine(span.file.span(start, start + name.length), name, closest(name, defines)));
    }
  }

  function continuesWithValue(node: t.Node, parent: t.Node): boolean {
    if (parent.type !== "BinaryExpression") return false;
    if (parent.right === node) return continuesWithValue(parent, scopes.parents.get(parent)!);
    return parent.right.type !== "StringLiteral" || /^\w/.test(parent.right.value);
  }
}
