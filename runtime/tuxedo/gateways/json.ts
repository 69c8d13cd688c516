import { isNumeric } from "../convert.ts";
import type { Item } from "../server.ts";

/** An object keyed by name: one occurrence is a bare value, several are an array. Numbers keep all their digits. */
export function writeItems(items: readonly Item[]): string {
  const members = items.flatMap(({ name, type, values }) => {
    const json = values.map((value) =>
      isNumeric(type) ? value : JSON.stringify(type === "carray" ? btoa(value) : value),
    );
    return json.length === 0 ? [] : [`${JSON.stringify(name)}:${json.length === 1 ? json[0] : `[${json.join()}]`}`];
  });
  return `{${members.join()}}`;
}

/** A JSON object with its numbers as strings, since `JSON.parse` would round a long. Undefined for anything else. */
export function readObject(text: string): Record<string, unknown> | undefined {
  try {
    const value = JSON.parse(text.replace(STRING_OR_NUMBER, (token) => (token[0] === '"' ? token : `"${token}"`)));
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*(?:"|$)|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/g;
