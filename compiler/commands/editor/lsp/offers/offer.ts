import type { CompletionItemKind } from "vscode-languageserver";
import type { Span } from "../../../../diagnostics/source-file.ts";
import type { Word } from "../cursor/cursor.ts";

/** Something that could stand at the cursor. Completion lists them; hover and definition use the one that does. */
export interface Offer {
  label: string;
  kind: CompletionItemKind;
  /** One line, shown as code. */
  detail?: string;
  /** Plain text. */
  about?: string;
  /** Where it is defined. */
  find?(): Span | undefined;
}

export interface Offers {
  list: Offer[];
  /** What an offer replaces. */
  word: Word;
  /** The offer that the word means, where that is not simply the one spelt like it. */
  meant?: Offer;
}
