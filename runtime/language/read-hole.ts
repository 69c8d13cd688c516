// What the text of a hole means, in the place where it stands in a string of code.
import type { Dynamic } from "../support/dynamic.ts";
import { DataReader, excerpt, refuseCode } from "./data-reader.ts";

const { parse } = JSON;

export type HolePlace =
  /** All of the string. */
  | "script"
  /** Where only a variable or a property will do. */
  | "name"
  /** One expression that nothing binds to. The `last` has nothing after it, so it may end the statement. */
  | "value"
  | "last"
  /** What a function returns, at the end of its text. It may be empty. */
  | "result"
  /** Beside an operator. `+` and `-` touch that one from the right. */
  | "operand"
  | "+"
  | "-"
  /** Before `.name` or `[key]`. The sign is left for `withSign`. */
  | "."
  | "["
  /** Arguments or elements, given as an array. A `list` runs to the bracket, so it may be empty or end in a comma. */
  | "items"
  | "list";

type LookUp = (dottedName: string) => unknown;

export function readHole(text: string, place: HolePlace, lookUp: LookUp): Dynamic {
  if (place === "script") return readJSON(text) ?? readScript(new DataReader(text, true, lookUp));
  if (place === "name") return refuseCode("EvalError", `${excerpt(text)} is no dotted name`);
  if (place === text[0] && (place === "+" || place === "-")) throw new SyntaxError(`unexpected ${place}${place}`);
  if (place === "." && /^\s*[+-]?\s*(0|[1-9]\d*|0\d*[89]\d*)$/.test(text))
    throw new SyntaxError(`a name cannot follow the number ${text}.`);
  // A comment at the end of a hole would take the rest of the line with it, and here takes the mark.
  const isLast = place === "last" || place === "result";
  const reader = new DataReader(isLast ? text : `${text})`, false, lookUp);
  if (place === "result" && reader.peek() === "") return undefined;
  // A line break ends a `return`, and a brace at the start of a statement opens a block.
  if (place === "result" && /^\s*(\/[/*]|[\r\n])/.test(text)) reader.fail();
  const isList = place === "items" || place === "list";
  if (!isLast && !isList && place !== "value" && reader.peek() === "{") reader.fail();
  if ((place === "." || place === "[") && !reader.take("-")) reader.take("+");
  const value = isList ? readList(reader, place === "list") : reader.readValue();
  if (isLast) while (reader.take(";"));
  else if (!reader.take(")")) reader.fail();
  return reader.peek() === "" ? value : reader.fail();
}

/** With `-2.5` for its hole, `hole.toFixed(1)` is `-(2.5.toFixed(1))`. */
export function withSign(hole: string, value: Dynamic): Dynamic {
  const sign = new DataReader(hole, false, String).peek();
  return sign === "-" ? -value : sign === "+" ? +value : value;
}

/** A string literal, quotes and all, whose holes have been filled. */
export function readString(text: string): string {
  const reader = new DataReader(`${text})`, false, String);
  const value = reader.readString();
  return reader.take(")") && reader.peek() === "" ? value : reader.fail();
}

/** The engine reads JSON several times as fast, and alike but for `__proto__`, which escapes can spell too. */
function readJSON(text: string): unknown {
  const json = text[0] === "(" && text[text.length - 1] === ")" ? text.slice(1, -1) : text[0] === "[" ? text : "";
  if (!/^\s*(\[|\{\s*")/.test(json) || /__proto__|\\u00[5-7]/.test(json)) return undefined;
  try {
    return parse(json);
  } catch {
    return undefined;
  }
}

function readScript(reader: DataReader): unknown {
  let value: unknown;
  while (reader.peek() !== "") {
    if (reader.take(";")) continue;
    if (reader.take("{")) {
      if (reader.take("}")) continue;
      // This is a block, in which `"a":` is no label. It is why pages put JSON in parentheses.
      if (reader.peek() !== '"' && reader.peek() !== "'") reader.fail();
      reader.readString();
      reader.fail(reader.peek() === ":");
    }
    do value = reader.readValue();
    while (reader.take(","));
    if (reader.peek() !== "" && !reader.take(";")) reader.fail(/[}\])]/.test(reader.peek()));
  }
  return value;
}

function readList(reader: DataReader, isOpenEnded: boolean): unknown[] {
  const values: unknown[] = [];
  do {
    if (isOpenEnded && reader.peek() === ")") break;
    values[values.length] = reader.readValue();
  } while (reader.take(","));
  return values;
}
