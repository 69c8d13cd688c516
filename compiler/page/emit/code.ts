import type { Unit } from "../analyze/scope/model.ts";
import type { Span } from "../../diagnostics/source-file.ts";

/**
 * Generated code before it is laid out. The author's text goes in by reference, so that it can be nested and moved
 * and still be mapped back.
 */
export type Code = string | Copy | Mark | Block | Line | readonly Code[];

export interface Copy {
  kind: "copy";
  unit: Unit;
  start: number;
  end: number;
  /** Its line breaks are part of a value, so its lines keep their indentation. */
  isVerbatim: boolean;
}

/** What follows maps to this place. */
export interface Mark {
  kind: "mark";
  span: Span;
}

/** Lines one level deeper than the line on which the block starts. */
export interface Block {
  kind: "block";
  lines: readonly Code[];
  open: string;
  close: string;
}

/** A line break between statements. */
export interface Line {
  kind: "line";
}

export const LINE: Line = { kind: "line" };

export function braces(lines: readonly Code[]): Block {
  return { kind: "block", lines, open: "{", close: "}" };
}

export function joined(parts: readonly Code[], separator: Code = ", "): Code {
  if (parts.length === 1) return parts;
  const list: Code[] = [];
  for (const part of parts) {
    if (list.length > 0) list.push(separator);
    list.push(part);
  }
  return list;
}

export function call(callee: Code, ...args: (Code | undefined)[]): Code {
  const parts = [callee, "("];
  for (const argument of args) {
    if (argument === undefined) continue;
    if (parts.length > 2) parts.push(", ");
    parts.push(argument);
  }
  parts.push(")");
  return parts;
}

/** The one place where text becomes a string literal. */
export function quote(text: string): string {
  // Printable ASCII with no quote or backslash.
  if (!/[^ !#-[\]-~]/.test(text)) return `"${text}"`;
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (separator) => `\\u${separator.charCodeAt(0).toString(16)}`);
}

/** Text as it stands in a template literal. With `keepsLines`, text of several lines keeps its look. */
export function templateText(text: string, keepsLines: boolean): string {
  const escape = (match: string): string => {
    if (match === "`" || match === "${") return `\\${match}`;
    return match === "\t" || (match === "\n" && keepsLines) ? match : quote(match).slice(1, -1);
  };
  return text.replace(/[\\`\u2028\u2029\p{Cc}\p{Cs}]|\$\{/gu, escape);
}

/** `.name`, or `["name"]` where that is no identifier. */
export function property(name: string): string {
  return /^[a-z_$][\w$]*$/i.test(name) ? `.${name}` : `[${quote(name)}]`;
}
