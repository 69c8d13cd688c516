import type * as t from "@babel/types";
import type { Header } from "../../../runtime/page/response.ts";
import type { Span } from "../../diagnostics/source-file.ts";
import type { Leaf } from "./fragment.ts";
import type { Place } from "./place.ts";

/** One step of sending a run. Compiled and interpreted mode spell the same steps. */
export type Write =
  /** `isHtmlOnly` text is cut from the body if the response turns out not to be HTML. */
  | { kind: "text"; text: string; span: Span; isHtmlOnly?: boolean }
  | { kind: "header"; header: Header; span: Span }
  /** A fragment that is one value. */
  | { kind: "value"; value: t.Node; place: Place; span: Span }
  /** A fragment that joins literals and values. Its result is written as it is, once its leaves are escaped. */
  | { kind: "joined"; expression: t.Node; leaves: Leaf[]; span: Span };
