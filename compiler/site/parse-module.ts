import { parse } from "@babel/parser";
import type * as t from "@babel/types";

/** Parses TypeScript. A fault of syntax goes to `onFault`, and gives undefined. */
export function parseModule(text: string, onFault?: (offset: number, message: string) => void): t.Program | undefined {
  try {
    return parse(text, { sourceType: "module", plugins: ["typescript"], attachComment: false }).program;
  } catch (error) {
    if (!(error instanceof SyntaxError && "pos" in error)) throw error;
    return void onFault?.(Number(error.pos), error.message.replace(/\.? \(\d+:\d+\)$/, ""));
  }
}
