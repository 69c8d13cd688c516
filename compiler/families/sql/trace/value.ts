import type * as t from "@babel/types";
import type { Frame } from "../../../page/analyze/scope/model.ts";
import type { CallNode } from "../../../page/parse/ast.ts";

/** By function: the call of it that is being followed. */
export type Context = ReadonlyMap<Frame, CallNode>;

export interface Text {
  kind: "text";
  /** With `HOLE` for each part that is not known. */
  text: string;
  /** What it was joined from. A hole has no node. */
  pieces: { text: string; node?: t.Node }[];
  /** One of several ways to put it together, which the page may never take. */
  isGuess: boolean;
}

/** What an expression may be. `plain` is some string, number or boolean; `nothing` is null or undefined. */
export type Value =
  | Text
  | { kind: "number"; value: number; node: t.Node }
  | { kind: "statement" | "row"; source: Text }
  | { kind: "literal"; node: t.ArrayExpression | t.ObjectExpression; context: Context }
  | { kind: "transaction" | "plain" | "nothing" | "unknown" };

export const HOLE = "\0";
export const UNKNOWN: Value = { kind: "unknown" };
export const PLAIN: Value = { kind: "plain" };

const MOST_TEXTS = 16;

export function textAt(node: t.Node | undefined, text: string): Text {
  return { kind: "text", text, pieces: [{ text, node }], isGuess: false };
}

/** Each way to join one of `left` to one of `right`. */
export function concatenate(left: Value[], right: Value[]): Text[] {
  const [firsts, seconds] = [left, right].map(toTexts);
  const isGuess = firsts.length * seconds.length > 1;
  const texts = firsts.flatMap((a) =>
    seconds.map((b): Text => {
      const pieces = [...a.pieces, ...b.pieces];
      return { kind: "text", text: a.text + b.text, pieces, isGuess: isGuess || a.isGuess || b.isGuess };
    }),
  );
  return texts.length > MOST_TEXTS ? [...texts.slice(0, MOST_TEXTS), { ...textAt(undefined, HOLE), isGuess }] : texts;
}

/** Of `q = "select a from t"; if (x) q += ", u"`, the shorter may be no more than a beginning. */
export function doubtBeginnings(values: Value[]): Value[] {
  const counts = new Map<unknown, number>();
  for (const value of values)
    if (value.kind === "text") counts.set(value.pieces[0], (counts.get(value.pieces[0]) ?? 0) + 1);
  return values.map((value) =>
    value.kind === "text" && counts.get(value.pieces[0])! > 1 ? { ...value, isGuess: true } : value,
  );
}

function toTexts(values: Value[]): Text[] {
  const texts = values.map((value) =>
    value.kind === "text"
      ? value
      : value.kind === "number"
        ? textAt(value.node, String(value.value))
        : textAt(undefined, HOLE),
  );
  return texts.length === 0 ? [textAt(undefined, HOLE)] : [...new Map(texts.map((each) => [each.text, each])).values()];
}
