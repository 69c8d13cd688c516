// The methods of built-in types, as far as the declared types follow them.
import { DATE, REGEXP } from "./built-in.ts";
import { isMade } from "./made.ts";
import type { Type } from "./type.ts";

/**
 * `T` is an item that is stored, and `t` one that is only compared; `K` is a map's key. `each`, `order` and `replacer`
 * are callbacks. A result that ends in `!` may be missing, and `U[]` is an array of the callback's results.
 */
export interface Outline {
  takes: string[];
  required: number;
  isVariadic: boolean;
  gives: string;
}

const TABLES: Record<string, Record<string, string>> = {
  String: {
    "charAt repeat": "number -> string",
    "startsWith endsWith includes": "string number? -> boolean",
    "padStart padEnd": "number string? -> string",
    "trimStart trimEnd": "-> string",
    localeCompare: "string -> number",
    split: "pattern number? -> string[]",
    match: "pattern -> string[]!",
    "replace replaceAll": "pattern replacer -> string",
  },
  RegExp: { exec: "string -> string[]!" },
  Array: {
    "push unshift": "T* -> number",
    "pop shift": "-> T!",
    at: "number -> T!",
    join: "string? -> string",
    reverse: "-> this",
    slice: "number? number? -> this",
    splice: "number number? -> this",
    concat: "T[]* -> this",
    sort: "order? -> this",
    "indexOf lastIndexOf": "t number? -> number",
    includes: "t -> boolean",
    forEach: "each -> void",
    filter: "each -> this",
    "some every": "each -> boolean",
    "find findLast": "each -> T!",
    "findIndex findLastIndex": "each -> number",
    map: "each -> U[]",
    flatMap: "each -> U",
  },
  Map: { get: "K -> T!", set: "K T -> this", "has delete": "K -> boolean" },
  Set: { add: "T -> this", "has delete": "t -> boolean" },
};

const outlines = new Map<string, Outline>();
for (const [owner, table] of Object.entries(TABLES)) {
  for (const [names, text] of Object.entries(table)) {
    const [left, gives] = text.split("->").map((side) => side.trim());
    const written = left.split(" ").filter(Boolean);
    const takes = written.map((each) => each.replace(/[?*]$/, ""));
    const required = written.filter((each, i) => each === takes[i]).length;
    for (const name of names.split(" "))
      outlines.set(`${owner}.${name}`, { takes, required, isVariadic: left.endsWith("*"), gives });
  }
}

export function outlineOf(type: Type | undefined, key: string | undefined): Outline | undefined {
  return outlines.get(`${ownerOf(type)}.${key}`);
}

/** The `length` of an array, or the `size` of a map or set. */
export function isCount(type: Type | undefined, key: string | undefined): boolean {
  return isMade(type, "Array") ? key === "length" : (isMade(type, "Map") || isMade(type, "Set")) && key === "size";
}

/** Where the engine keeps the members of a built-in type. */
export function prototypeOf(type: Type | undefined): object | undefined {
  const owner = ownerOf(type);
  return owner && globalThis[owner].prototype;
}

function ownerOf(
  type: Type | undefined,
): "String" | "Number" | "RegExp" | "Date" | "Array" | "Map" | "Set" | undefined {
  if (isMade(type)) return type.kind === "object" || type.kind === "function" ? undefined : type.kind;
  if (typeof type === "string") return type === "string" ? "String" : type === "number" ? "Number" : undefined;
  return type === REGEXP ? "RegExp" : type === DATE ? "Date" : undefined;
}
