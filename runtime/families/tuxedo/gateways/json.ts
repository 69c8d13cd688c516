import { isNumeric } from "../convert.ts";
import type { TypeName } from "../field-types.ts";
import type { Item } from "../server.ts";

/** An object keyed by name: one occurrence is a bare value, several are an array. */
export function writeItems(items: readonly Item[], write = writeValue): string {
  const members = items.flatMap(({ name, type, values }) => {
    const json = values.map((value) => write(value, type));
    return json.length === 0 ? [] : [`${JSON.stringify(name)}:${json.length === 1 ? json[0] : `[${json.join()}]`}`];
  });
  return `{${members.join()}}`;
}

/** Numbers keep all their digits. */
export function writeValue(value: string, type: TypeName): string {
  return isNumeric(type) ? value : JSON.stringify(textOf(value, type));
}

export function textOf(value: string, type: TypeName): string {
  return type === "carray" ? btoa(value) : value;
}

/** JSON with its numbers as strings, since `JSON.parse` would round a long. Undefined if it is no JSON. */
export function readJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(STRING_OR_NUMBER, (token) => (token[0] === '"' ? token : `"${token}"`)));
  } catch {
    return undefined;
  }
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*(?:"|$)|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/g;
