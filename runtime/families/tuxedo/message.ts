import type { TuxedoError } from "./errors.ts";
import type { FieldDefinition, FmlType } from "./field-types.ts";

/** A field with its occurrences, each as the text that `getData` gives. */
export interface Entry extends FieldDefinition {
  values: string[];
}

/** A buffer as plain data. */
export interface Message {
  fmlType: FmlType;
  /** The view that it travels as, or `""`. */
  view: string;
  /** In the order of their identifiers. */
  entries: Entry[];
}

/** How a `tpcall` ended. A service that reports a failure may have a reply as well. */
export interface CallResult {
  failure?: TuxedoError;
  reply?: Message;
  returnCode?: number;
}
