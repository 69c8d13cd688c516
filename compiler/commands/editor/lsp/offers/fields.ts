// The fields of DDL layouts and of FML tables.
import type * as t from "@babel/types";
import { CompletionItemKind } from "vscode-languageserver";
import { describeStructure, type Item } from "../../../../../runtime/families/pathway/layout.ts";
import { Report } from "../../../../diagnostics/diagnostic.ts";
import { count } from "../../../../diagnostics/wording.ts";
import { loadDictionary, locateItem } from "../../../../families/pathway/dictionaries.ts";
import { Calls } from "../../../../families/sql/trace/calls.ts";
import { isNew } from "../../../../families/sql/trace/tracer.ts";
import { parseFieldTable } from "../../../../families/tuxedo/field-table.ts";
import { findTable } from "../../../../families/tuxedo/find-tables.ts";
import type { Scopes } from "../../../../page/analyze/scope/model.ts";
import { type CallNode, constantString, isCall, isMember, keyOf } from "../../../../page/parse/ast.ts";
import type { Site } from "../../../../site/site.ts";
import type { Draft } from "../cursor/draft.ts";
import type { Offer } from "./offer.ts";

/** A dictionary or a table that a page makes, and the members that lead from it to some value. */
interface Origin {
  made: CallNode;
  path: string[];
}

export function offerFields(object: t.Node, { scopes, site }: Draft): Offer[] {
  const origin = trace(object, scopes, new Calls(scopes), new Set());
  const [name, ...chosen] = origin?.made.arguments.map(constantString) ?? [];
  if (!origin || name === undefined) return [];
  const [first, ...path] = origin.path;
  const isTable = isNew(origin.made, "fml_table");
  if (isTable ? first !== undefined : first !== "element") return [];
  const all = isTable ? offerTableFields(site, name) : offerLayouts(site, name, path);
  const spell = (text = ""): string => text.toLowerCase().replaceAll("-", "_");
  const picked = all.filter(({ label }) => chosen.some((each) => spell(each) === spell(label)));
  return path.length === 0 && picked.length > 0 ? picked : all;
}

/** A dictionary's layouts, or the fields of the group at `path`. */
export function offerLayouts(site: Site, dictionary: string, path: readonly string[] = []): Offer[] {
  const layouts = loadDictionary(site, dictionary, new Report())?.layouts;
  const fields = path.reduce((group, name) => group?.[name]?.fields, layouts);
  return Object.entries(fields ?? {}).map(([label, item]) => ({
    label,
    kind: CompletionItemKind[item.fields ? "Struct" : "Field"],
    detail: describeItem(item),
    about: item.heading,
    find: () => locateItem(site, dictionary, [...path, label]),
  }));
}

export function offerTableFields(site: Site, table: string): Offer[] {
  const [name] = findTable(site, table);
  const fields = name === undefined ? [] : parseFieldTable(site.read(name, new Report()), new Report()).values();
  return Array.from(fields, (field) => ({
    label: field.name,
    kind: CompletionItemKind.Field,
    detail: `${field.type}, field number ${field.number}`,
    find: () => field.span,
  }));
}

function describeItem({ structure, offset, length, decimals, occurs }: Item): string {
  const times = occurs && `occurs ${occurs.min === occurs.max ? "" : `${occurs.min} to `}${count(occurs.max, "time")}`;
  const size = `${count(length, "byte")} at offset ${offset}`;
  return [describeStructure(structure), size, decimals && count(decimals, "decimal"), times].filter(Boolean).join(", ");
}

/** Follows variables, parameters and results, and takes the first way that leads anywhere. Types would give up sooner. */
function trace(node: t.Node, scopes: Scopes, calls: Calls, seen: Set<t.Node>): Origin | undefined {
  if (seen.has(node)) return undefined;
  seen.add(node);
  if (isNew(node, "dictionary") || isNew(node, "fml_table")) return { made: node as CallNode, path: [] };
  if (isMember(node)) {
    const [origin, key] = [trace(node.object, scopes, calls, seen), keyOf(node)];
    return origin && key !== undefined ? { ...origin, path: [...origin.path, key] } : undefined;
  }
  for (const source of sourcesOf(node, scopes, calls)) {
    const origin = source && trace(source, scopes, calls, seen);
    if (origin) return origin;
  }
  return undefined;
}

function sourcesOf(node: t.Node, scopes: Scopes, calls: Calls): (t.Node | null | undefined)[] {
  if (isCall(node)) return calls.calleeOf(node)?.returns.map(({ argument }) => argument) ?? [];
  const binding = scopes.references.get(node)?.binding;
  if (!binding) return [];
  const assigned = binding.references.map(({ node: use, access }) => {
    const parent = access === "write" ? scopes.parents.get(use) : undefined;
    return parent?.type === "VariableDeclarator"
      ? parent.init
      : parent?.type === "AssignmentExpression"
        ? parent.right
        : null;
  });
  const frame = binding.kind === "parameter" ? scopes.frames.get(binding.scope.node) : undefined;
  if (!frame) return assigned;
  const index = (frame.node as t.Function).params.findIndex((each) => scopes.declared.get(each) === binding);
  return [...calls.callersOf(frame).map((call) => call.arguments[index]), ...assigned];
}
