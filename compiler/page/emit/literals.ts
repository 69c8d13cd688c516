import type * as t from "@babel/types";
import { hasHole } from "../analyze/scope/code-shape.ts";
import type { Type } from "../analyze/types/type.ts";
import { keyOf } from "../parse/ast.ts";
import { assignable, loosen } from "./casts.ts";
import { type Code, call, quote } from "./code.ts";
import { fillHoles } from "./computed-names.ts";
import type { Emitter } from "./emitter.ts";

/** TypeScript checks patterns more strictly than JavaScript does. */
const DOUBTFUL =
  /\\(?:[\dckp]|x(?![\da-f]{2})|u(?![\da-f]{4})|ud[89a-f])|\{(?!\d+,?\d*\})|\\[dws]-(?!\])|(?<!\[)-\\[dws]/i;

/** A number or string as written, unless a module could not read that: an octal, say. */
export function emitLiteral(e: Emitter, node: t.Node): Code {
  const raw = e.source(node.start!, node.end!);
  if (node.type === "NumericLiteral") return [e.mark(node), spellNumber(raw)];
  if (node.type === "StringLiteral" && hasHole(node.value)) return call(e.runtime("readString"), fillHoles(e, raw));
  if (node.type === "StringLiteral" && /\\[\d\r\n]|[\u2028\u2029]/.test(raw)) return [e.mark(node), quote(node.value)];
  if (node.type === "RegExpLiteral" && DOUBTFUL.test(node.pattern)) {
    return [e.mark(node), `(new globalThis.RegExp(${quote(node.pattern)}, ${quote(node.flags)}))`];
  }
  return [e.mark(node), raw];
}

/** Each form is one that `.toString()` can follow wherever it could follow the author's. */
function spellNumber(raw: string): string {
  if (raw[0] !== "0") return raw;
  const modern = /^0[0-7]+$/.test(raw) ? `0o${raw.slice(1)}` : raw.replace(/^0+(?=\d)/, "");
  if (!/^0[box]/i.test(modern)) return modern;
  // esbuild rounds at every digit of these, where V8 rounds once.
  const value = Number(modern.replaceAll("_", ""));
  return Number.isSafeInteger(value) ? modern : value === Infinity ? "1e999" : value.toExponential();
}

export function emitTemplate(e: Emitter, node: t.TemplateLiteral): Code {
  const parts = node.quasis.map((quasi, i): Code => {
    const hole = node.expressions[i];
    return [e.copy(quasi.start!, quasi.end!, true), hole ? ["${", e.emit(hole), "}"] : ""];
  });
  return [e.mark(node), "`", parts, "`"];
}

export function emitProperty(e: Emitter, node: t.ObjectProperty, type: Type = "opaque"): Code {
  const key = keyOf(node);
  const siblings = (e.parentOf(node) as t.ObjectExpression).properties;
  const isRepeated =
    key !== undefined &&
    key !== "__proto__" &&
    siblings.length < 200 &&
    siblings.some((other) => other.start! < node.start! && keyOf(other) === key);
  if (node.computed) return e.splice(node, (part) => (part === node.key ? loosen(e, part) : e.emit(part)));
  // Only `__proto__: value` sets the prototype; the shorthand makes a property.
  const name =
    isRepeated || (node.shorthand && key === "__proto__") ? `[${quote(key)} as string]` : emitLiteral(e, node.key);
  return [
    name,
    node.shorthand ? ": " : e.copy(node.key.end!, node.value.start!),
    assignable(e, node.value, type),
    e.copy(node.value.end!, node.end!),
  ];
}
