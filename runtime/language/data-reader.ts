// Reads literals as script does, and runs nothing.
import type { Dynamic } from "../support/dynamic.ts";
import { isObject } from "./shared.ts";

const { defineProperty, setPrototypeOf } = Reflect;

const WORD = /[\p{ID_Start}_$][\p{ID_Continue}$]*/uy;
const DOTTED = /[\p{ID_Start}_$][\p{ID_Continue}$]*(?:\.[\p{ID_Start}_$][\p{ID_Continue}$]*)*/uy;
const NUMBER = /0x[\da-f]+|0o[0-7]+|0b[01]+|0[0-7]+(?!\d)|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const SPACE = /\s+|(?:\/\/|<!--).*|\/\*[^]*?\*\//y;
const IN_DOUBLE_QUOTES = /[^"\\\r\n]*/y;
const IN_SINGLE_QUOTES = /[^'\\\r\n]*/y;
const ESCAPE =
  /x[\da-fA-F]{2}|u[\da-fA-F]{4}|u\{0*(?:10|[\da-fA-F])?[\da-fA-F]{1,4}\}|[0-3][0-7]{0,2}|[4-7][0-7]?|\r\n|[^]/y;

export function refuseCode(kind: "EvalError" | "SyntaxError", reason: string): Dynamic {
  if (kind === "SyntaxError") throw new SyntaxError(reason);
  throw new EvalError(`a compiled page makes no code at run time: ${reason}`);
}

export function excerpt(text: string): string {
  return JSON.stringify(text.slice(0, 60));
}

/** A bracket that is not closed yet. They are a list and not a recursion, so that data can nest to any depth. */
interface Open {
  closer: string;
  made: Dynamic;
  /** Of the property whose value comes next. */
  key: string;
  hasPrototype: boolean;
  outer: Open | undefined;
}

export class DataReader {
  readonly #text: string;
  readonly #isWhole: boolean;
  readonly #lookUp: (dottedName: string) => unknown;
  #at = 0;

  /** Only of a text that `isWhole` can we tell that it is no script at all: the rest could mend a part. */
  constructor(text: string, isWhole: boolean, lookUp: (dottedName: string) => unknown) {
    this.#text = text;
    this.#isWhole = isWhole;
    this.#lookUp = lookUp;
  }

  /** The next character that is no blank or comment. It is empty at the end. */
  peek(): string {
    for (;;) {
      const next = this.#text[this.#at] ?? "";
      const isPlain = next > " " && next <= "~" && next !== "/" && next !== "<";
      if (isPlain || !this.#match(SPACE)) return next;
    }
  }

  take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.#at++;
    return true;
  }

  /** `isMalformed` says that no script goes on like this. */
  fail(isMalformed = false): never {
    const rest = this.#text.slice(this.#at, this.#at + 60);
    const where = rest ? excerpt(rest) : "end of text";
    if (isMalformed && this.#isWhole) throw new SyntaxError(`unexpected ${where}`);
    return refuseCode("EvalError", `${excerpt(this.#text)} is no data or dotted name, at ${where}`) as never;
  }

  readValue(): Dynamic {
    let open: Open | undefined;
    for (;;) {
      const next = this.peek();
      const closer = next === "[" ? "]" : next === "{" ? "}" : next === "(" ? ")" : "";
      let value: unknown;
      if (closer) {
        this.#at++;
        const inner: Open = { closer, made: closer === "]" ? [] : {}, key: "", hasPrototype: false, outer: open };
        if (this.#startItem(inner)) {
          open = inner;
          continue;
        }
        value = inner.made;
      } else value = this.take("-") ? -this.#readSimple() : this.take("+") ? +this.#readSimple() : this.#readSimple();
      for (; ; open = open.outer) {
        if (!open) return value;
        this.#store(open, value);
        if (this.take(",")) {
          if (this.#startItem(open)) break;
        } else if (!this.take(open.closer)) this.fail(/^["'\d:;{}\])]?$/.test(this.peek()));
        value = open.made;
      }
    }
  }

  readString(): string {
    const quote = this.#text[this.#at++];
    let value = "";
    for (;;) {
      value += this.#match(quote === '"' ? IN_DOUBLE_QUOTES : IN_SINGLE_QUOTES);
      const next = this.#text[this.#at];
      if (next !== quote && next !== "\\") this.fail(true);
      this.#at++;
      if (next === quote) return value;
      value += decodeEscape(this.#match(ESCAPE) || this.fail(true));
    }
  }

  #match(pattern: RegExp): string {
    const start = (pattern.lastIndex = this.#at);
    return pattern.test(this.#text) ? this.#text.slice(start, (this.#at = pattern.lastIndex)) : "";
  }

  /** Moves to the next value in the brackets. False if they close instead. */
  #startItem(open: Open): boolean {
    if (open.closer === ")") return true;
    if (open.closer === "]") while (this.take(",")) open.made.length++;
    if (this.take(open.closer)) return false;
    if (open.closer === "]") return true;
    const next = this.peek();
    const word = this.#match(WORD);
    open.key = word || String(this.#readLiteral() ?? this.fail(/^[,:;{\])]?$/.test(next)));
    return this.take(":") || this.fail(!word && this.peek() !== "(");
  }

  #store(open: Open, value: unknown): void {
    const { closer, made, key } = open;
    if (closer === ")") open.made = value;
    else if (closer === "]") made[made.length] = value;
    else if (key === "__proto__") {
      if (open.hasPrototype) throw new SyntaxError("an object literal has __proto__ twice");
      open.hasPrototype = true;
      if (value === null || isObject(value)) setPrototypeOf(made, value as object | null);
    } else if (key in made) {
      // An assignment would run an inherited setter.
      const descriptor = { __proto__: null, value, writable: true, enumerable: true, configurable: true };
      defineProperty(made, key, descriptor);
    } else made[key] = value;
  }

  #readLiteral(): string | number | undefined {
    const next = this.peek();
    if (next === '"' || next === "'") return this.readString();
    const digits = this.#match(NUMBER);
    if (!digits) return undefined;
    return Number(digits[0] === "0" && /^0[0-7]+$/.test(digits) ? `0o${digits}` : digits);
  }

  #readSimple(): Dynamic {
    const literal = this.#readLiteral();
    if (literal !== undefined) return literal;
    const name = this.#match(DOTTED) || this.fail(/^[,:;}\])]?$/.test(this.peek()));
    if (name === "true" || name === "false") return name === "true";
    if (name === "null") return null;
    // In `a = 1` there need be no `a` yet, so the name is looked up only if it stands alone.
    return /^[,;}\])]?$/.test(this.peek()) ? this.#lookUp(name) : this.fail();
  }
}

/** What follows a backslash. As in the page's own script, one that means nothing is dropped: `"d:\units"`. */
function decodeEscape(escape: string): string {
  const first = escape[0];
  if (first >= "0" && first <= "7") return String.fromCharCode(Number(`0o${escape}`));
  if ("\r\n\u2028\u2029".includes(first)) return "";
  if (escape.length === 1) return "\b\f\n\r\t\v"["bfnrtv".indexOf(first)] ?? first;
  return String.fromCodePoint(Number(`0x${escape[1] === "{" ? escape.slice(2, -1) : escape.slice(1)}`));
}
