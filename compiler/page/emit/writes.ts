import type * as t from "@babel/types";
import { type Escaped, hasDeferred, type Leaf, spellEscaper, type Write } from "../place/write.ts";
import { assignable } from "./casts.ts";
import { type Code, call, quote, templateText } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import { canGoFirst } from "./order.ts";

/** Fixed text, or the code of a `${...}`. Each write maps to `at`. */
export type TemplatePart = { at: Code } & ({ text: string } | { value: Code });

/** The statements that send a run of text and backquotes: one template, unless the page could tell. */
export function emitWrites(e: Emitter, writes: readonly Write[]): Code[] {
  const lines: Code[] = [];
  let parts: TemplatePart[] = [];
  let values: t.Node[] = [];
  const flush = (): void => {
    if (parts.length > 0) lines.push(emitTemplate(e, parts));
    parts = [];
    values = [];
  };
  for (const write of writes) {
    const at: Code = { kind: "mark", span: write.span };
    if (write.kind === "header") {
      flush();
      lines.push([at, call(`${e.local("page")}.response.applyMeta`, ...write.header.map(quote)), ";"]);
    } else if (write.kind === "text") {
      const { text } = write;
      parts.push(
        write.isHtmlOnly && mayBeOtherType(e) ? { at, value: call(e.runtime("htmlOnly"), quote(text)) } : { at, text },
      );
    } else {
      const node = write.kind === "value" ? write.value : write.expression;
      if (parts.length > 0 && (readsOutput(write) || !canGoFirst(e, node, values))) flush();
      parts.push({ at, value: emitValue(e, write) });
      values.push(node);
    }
  }
  flush();
  return lines;
}

export function emitTemplate(e: Emitter, parts: readonly TemplatePart[], start: Code = parts[0].at): Code {
  const texts = parts.map((part) => ("text" in part ? part.text : "x"));
  const keepsLines = /\S[^]*\n[^]*\S|\n\s*\S/.test(texts.join(""));
  const inner = parts.map((part, i): Code => {
    if (!("text" in part)) return [part.at, "${", part.value, part.at, "}"];
    const text = templateText(part.text, keepsLines);
    return [part.at, texts[i + 1]?.startsWith("{") ? text.replace(/\$$/, "\\$") : text];
  });
  return [start, e.local("out"), ".write`", inner, "`;"];
}

function mayBeOtherType({ facts: { world } }: Emitter): boolean {
  return world.has("sets type") || world.has("exposes", "*") || world.has("exposes", "atp");
}

/** Whether a fragment looks at what has been written, to find its place. */
function readsOutput(write: Write): boolean {
  return (
    write.kind === "joined" && write.leaves.some((leaf) => "place" in leaf && /^as(Found|Deferred)$/.test(leaf.place))
  );
}

function emitValue(e: Emitter, write: Extract<Write, { kind: "value" | "joined" }>): Code {
  if (write.kind === "joined") {
    for (const leaf of write.leaves) e.leaves.set(leaf.node, leaf);
    const text = e.argument(write.expression);
    const whole = hasDeferred(write.leaves) ? call(e.runtime("resolveDeferred"), text, e.local("out")) : text;
    return call(e.runtime("raw"), whole);
  }
  const value = e.argument(write.value, assignable(e, write.value, "dynamic"));
  if (write.place === "raw") return call(e.runtime("raw"), value);
  if (write.place === "asText" && !write.isUnquoted) return value;
  return call(e.runtime("escaped"), value, emitEscaper(e, write));
}

function emitEscaper(e: Emitter, escaped: Escaped): string {
  return spellEscaper(escaped, (name) => e.runtime(name), quote);
}

export function emitLeaf(e: Emitter, leaf: Leaf): Code {
  e.leaves.delete(leaf.node);
  if (leaf.kind === "literal") return quote(leaf.text);
  if (leaf.kind === "fallback") return ["(", e.emit(leaf.node.left), " ?? (", e.emit(leaf.node.right), "))"];
  const value = e.argument(leaf.value);
  if (leaf.place !== "raw") return call(`${e.local("out")}.${leaf.via}`, value, emitEscaper(e, leaf));
  return leaf.via === "escapeIfTrue"
    ? call(e.runtime("dynamic"), [call(e.runtime("dynamic"), value), " || undefined"])
    : value;
}
