// A node keeps its state under symbols: pages use `with (node)`, and hang properties of their own on nodes.
import type { Dtd } from "../dtd/dtd.ts";
import type { XMLDOMNode } from "./node.ts";

export const OWNER = Symbol("owner");
/** For an attribute, its element. */
export const PARENT = Symbol("parent");
export const PREVIOUS = Symbol("previous");
export const NEXT = Symbol("next");
export const FIRST = Symbol("first");
export const LAST = Symbol("last");
export const INDEX = Symbol("index");
export const IS_READ_ONLY = Symbol("isReadOnly");
/** `""` for none; undefined where nobody said, as after `createElement("p:a")`. */
export const NAMESPACE = Symbol("namespace");
export const ATTRIBUTES = Symbol("attributes");
/** Methods: a copy without children; the markup of a node whose children are not written. */
export const COPY = Symbol("copy");
export const MARKUP = Symbol("markup");

/** What the nodes of one document share. */
export interface Owner {
  document: XMLDOMNode;
  dtd: Dtd | undefined;
  /** Whether some node keeps the result of `getElementsByTagName`. */
  hasSearches: boolean;
  /** Counts the changes that could give an element an ID. */
  changes: number;
  /** Gives an entity or a reference its content. */
  expand(name: string, node: XMLDOMNode): void;
}
