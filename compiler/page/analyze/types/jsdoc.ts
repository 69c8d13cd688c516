// The types that a page states in JSDoc comments.
import type * as t from "@babel/types";
import type { Scopes, Unit } from "../scope/model.ts";
import { Notes } from "../../notes.ts";
import { DATE, REGEXP } from "./built-in.ts";
import { arrayOf, Made } from "./made.ts";
import type { Type } from "./type.ts";

export interface Tag {
  tag: "param" | "returns" | "type";
  type: string;
  name: string;
}

const TAG = /@(param|returns?|type)\s*\{((?:[^{}]|\{[^{}]*\})*)\}\s*\[?([\w$.]*)/g;
const byUnit = new Notes<Unit, Map<number, Tag[]>>();

/** The tags of the comment ahead of a function or variable, or ahead of the statement that it is the value of. */
export function tagsOf(node: t.Node, unit: Unit, { parents }: Scopes): Tag[] {
  if (!byUnit.has(unit)) byUnit.set(unit, readTags(unit));
  const tags = byUnit.get(unit)!;
  for (let at = node; tags.size > 0; at = parents.get(at)!) {
    const found = tags.get(at.start!);
    if (found) return found;
    if (!/^(VariableDeclarat|AssignmentExpression|ObjectProperty)/.test(parents.get(at)?.type ?? "")) break;
  }
  return [];
}

/** By the offset of what follows each comment. */
function readTags({ comments, script }: Unit): Map<number, Tag[]> {
  const tags = new Map<number, Tag[]>();
  const blanks = /\s*/y;
  for (const { value, end } of comments) {
    if (value[0] !== "*" || !value.includes("@")) continue;
    blanks.lastIndex = end!;
    blanks.test(script.text);
    const read = ([, tag, type, name]: string[]): Tag => ({
      tag: (tag === "return" ? "returns" : tag) as Tag["tag"],
      type,
      name,
    });
    tags.set(blanks.lastIndex, [...value.matchAll(TAG)].map(read));
  }
  return tags;
}

/** Undefined for a type that we do not read, which is then inferred. `named` knows the page's constructors and ours. */
export function readType(written: string, named: (name: string) => Type | undefined): Type | undefined {
  const text = written.replace(/\|\s*(null|undefined)\b|^\s*[?!]|=\s*$/g, "").trim();
  if (/^(string|number|boolean)$/i.test(text)) return text.toLowerCase() as Type;
  if (text === "Date" || text === "RegExp") return text === "Date" ? DATE : REGEXP;
  const item = /^(?:([^|]+)\[\]|Array\.?<(.+)>|Array)$/.exec(text);
  if (item) return arrayOf(readType(item[1] ?? item[2] ?? "", named));
  if (text[0] !== "{") return /^(\*|any)$|\|/.test(text) ? "dynamic" : named(text.replace(/^\w+\./, ""));
  const object = new Made("object");
  for (const [, name, type] of text.matchAll(/([\w$]+)\??\s*:([^,;}]+)/g))
    Object.assign(object.slot(`.${name}`), { type: readType(type, named), isStated: true, isFilled: true });
  return object;
}
