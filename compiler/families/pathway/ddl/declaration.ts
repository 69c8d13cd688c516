import type { Item } from "../../../../runtime/families/pathway/layout.ts";
import type { Span } from "../../../diagnostics/source-file.ts";
import type { Alignment } from "./directives.ts";

/** An elementary type, before it has a place. `width` is that of the machine word in it: 1 for text and digits. */
export type Elementary = Pick<Item, "structure" | "length" | "decimals" | "digits" | "bitLength" | "members"> & {
  width: number;
};

/** A definition or one of its items, as written. Names are in upper case. */
export interface Declaration {
  name: string;
  span: Span;
  level: number;
  picture?: { text: string; span: Span };
  usage?: "binary" | "packed" | "index";
  type?: Elementary;
  /** The definition that `TYPE` names. */
  reference?: Definition;
  occurs?: { min: number; max: number; dependingOn?: string[] };
  redefines?: string;
  renames?: string[][];
  isJustified?: boolean;
  isNullable?: boolean;
  /** Null for `NOVALUE`. */
  value?: string | null;
  heading?: string;
  /** Its LightWave annotations. */
  annotations?: Span[];
  /** Its 89 items. */
  members?: Record<string, number>;
  items: Declaration[];
}

export interface Definition {
  declaration: Declaration;
  alignment: Alignment;
}

/** A definition that failed is there as undefined, so that what refers to it is dropped in silence. */
export type Definitions = Map<string, Definition | undefined>;
