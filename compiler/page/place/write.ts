import type * as t from "@babel/types";
import type * as escapers from "../../../runtime/output/escapers.ts";
import type { Place } from "../../../runtime/output/place/place.ts";
import type { Header } from "../../../runtime/page/response.ts";
import type { Span } from "../../diagnostics/source-file.ts";

/** The method of `Output` that escapes a value. */
export type Via = "escape" | "part" | "escapeIfTrue";

/** A value, and how it is escaped. */
export interface Escaped {
  value: t.Node;
  /** `raw` has no escaper. `asFound` and `asDeferred` find the place while the page runs. */
  place: Place | "raw" | "asFound" | "asDeferred";
  /** It is in an attribute's value that has no quotes, and could not be given any. */
  isUnquoted?: boolean;
  /** Attributes that the page spells out, which it may write between others. */
  own?: string[];
  /** Parts of the value that only the flow analysis can follow to the page's markup. */
  hidden?: t.Node[];
}

/** A part of a fragment that is not written as it stands. The rest, its literals, is the author's text. */
export type Leaf =
  /** `node` may be wrapped in `atp.escapeHTML`: `value` is not. */
  | ({ kind: "value"; node: t.Node; via: Via } & Escaped)
  /** A literal that would end the attribute's value that it is in. */
  | { kind: "literal"; node: t.Node; text: string }
  /** An `||` whose left side is escaped to a string or undefined, and which therefore becomes `??`. */
  | { kind: "fallback"; node: t.LogicalExpression };

/** One step of sending a run. Compiled and interpreted mode spell the same steps. */
export type Write =
  /** `isHtmlOnly` text is cut from the body if the response turns out not to be HTML. */
  | { kind: "text"; text: string; span: Span; isHtmlOnly?: boolean }
  | { kind: "header"; header: Header; span: Span }
  /** A fragment that is one value. */
  | ({ kind: "value"; span: Span } & Escaped)
  /** A fragment that joins literals and values. Its result is written as it is, once its leaves are escaped. */
  | { kind: "joined"; expression: t.Node; leaves: Leaf[]; span: Span };

export function hasDeferred(leaves: readonly Leaf[]): boolean {
  return leaves.some((leaf) => leaf.kind === "value" && leaf.place === "asDeferred");
}

/** The expression for a value's escaper. `name` spells a function of the runtime. */
export function spellEscaper(
  { place, isUnquoted, own }: Escaped,
  name: (escaper: keyof typeof escapers) => string,
  quote: (text: string) => string,
): string {
  const escaper = name(place as Exclude<typeof place, "raw">);
  if (own) return `${name("orOwn")}(${escaper}, [${own.map((text) => quote(text)).join(", ")}])`;
  return isUnquoted ? `${name("unquoted")}(${escaper})` : escaper;
}
