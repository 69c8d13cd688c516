import { type Escaped, hasDeferred, type Leaf, spellEscaper, type Write } from "../place/write.ts";
import { type Code, call, quote } from "./code.ts";
import type { Emitter } from "./emitter.ts";

/** The statements that send a run of text and backquotes. */
export function emitWrites(e: Emitter, writes: readonly Write[]): Code[] {
  return writes.map((write) => [{ kind: "mark", span: write.span }, emitWrite(e, write), ";"]);
}

export function emitText(e: Emitter, text: string, method: "text" | "htmlOnly" = "text"): Code {
  let name = e.texts.get(text);
  if (name === undefined) e.texts.set(text, (name = e.names.fresh(`text${e.texts.size + 1}`)));
  return [e.local("out"), method === "text" ? ".text(" : ".htmlOnly(", name, ")"];
}

function emitWrite(e: Emitter, write: Write): Code {
  switch (write.kind) {
    case "text":
      return emitText(e, write.text, write.isHtmlOnly ? "htmlOnly" : "text");
    case "header":
      return call(`${e.local("page")}.response.applyMeta`, ...write.header.map(quote));
    case "joined": {
      for (const leaf of write.leaves) e.leaves.set(leaf.node, leaf);
      const text = e.argument(write.expression);
      const out = e.local("out");
      return call(`${out}.print`, hasDeferred(write.leaves) ? call(e.runtime("resolveDeferred"), text, out) : text);
    }
    case "value": {
      const { place } = write;
      const value = e.argument(write.value);
      if (place === "raw" || (place === "asText" && !write.isUnquoted))
        return [e.local("out"), place === "raw" ? ".print(" : ".html(", value, ")"];
      return call(`${e.local("out")}.value`, value, emitEscaper(e, write));
    }
  }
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
