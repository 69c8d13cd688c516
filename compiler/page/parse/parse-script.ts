import { parse } from "@babel/parser";
import type * as t from "@babel/types";
import { PARSER_OPTIONS, type ParserFault, readParserError } from "./babel.ts";
import { mendConditionalCatch } from "./conditional-catch.ts";
import type { Edit, Script } from "./script.ts";

export interface Parsed {
  /** With the old engine's syntax mended. Offsets in `program` and `faults` are into this. */
  script: Script;
  /** Absent if the parser gave up. */
  program: t.Program | undefined;
  comments: readonly t.Comment[];
  faults: ParserFault[];
}

/** Parses sloppy JavaScript, after mending the syntax that V8 no longer reads. */
export function parseScript(source: Script): Parsed {
  const first = attempt(source.edit(mendConditionalCatch(source.text)));
  const escapes = first.faults.filter(({ code }) => code === "InvalidEscapeSequence");
  if (escapes.length === 0) return first;
  return attempt(first.script.edit(mendLaxEscapes(first.script.text, escapes)));
}

function attempt(script: Script): Parsed {
  try {
    const { program, comments, errors } = parse(script.text, PARSER_OPTIONS);
    return { script, program, comments: comments ?? [], faults: (errors ?? []).map(readParserError) };
  } catch (error) {
    return { script, program: undefined, comments: [], faults: [readParserError(error)] };
  }
}

/** In `"d:\units"` the old engine took the letter and dropped the backslash. */
function mendLaxEscapes(text: string, faults: readonly ParserFault[]): Edit[] {
  const backslashes = new Set(faults.map(({ offset }) => text.lastIndexOf("\\", offset - 1)));
  return Array.from(backslashes, (start) => ({ start, end: start + 1, text: "" }));
}
