import type { Header } from "../../../runtime/page/response.ts";
import type { Span } from "../../diagnostics/source-file.ts";

/** A piece of a file. The span of a block or a backquote is its script, without the delimiters. */
export type Segment =
  | { kind: "text"; span: Span }
  | { kind: "server"; span: Span }
  | { kind: "backquote"; span: Span }
  /** The span takes in the line end after the tag. */
  | { kind: "meta"; span: Span; header: Header }
  | { kind: "switch"; span: Span; backquotes: boolean }
  | { kind: "include"; span: Span; name: string; isVirtual: boolean; isInBlock: boolean };
