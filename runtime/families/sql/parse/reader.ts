import { Code, SqlError } from "../errors.ts";
import type { ObjectName, Parameter } from "./ast.ts";

export interface Token {
  kind: "word" | "number" | "string" | "parameter" | "symbol" | "end";
  /** Words and parameter names in lower case; strings without their quotes. */
  text: string;
  start: number;
  end: number;
}

/** Where a statement names a table, view or index. */
export interface WrittenName {
  name: ObjectName;
  start: number;
  end: number;
  /** In a FROM clause: whether a correlation name follows. */
  hasAlias?: boolean;
}

const LONGEST_NAME = 30;
const DEEPEST = 100;
/** A file from DOS may end in Ctrl-Z. */
// oxlint-disable-next-line no-control-regex
const BLANKS = /(?:\s+|--[^\r\n]*|\x1a+$)*/y;
const STRING_START = /(?:(?:_iso8859[1-9]|_kanji|_ksc5601|_unknown)\s*|n)?["']/iy;
/** SQLCI's way to go on with a string on the next line. */
const JOINER = /(?:\s|--[^\r\n]*[\r\n])*&\s*(?:--[^\r\n]*[\r\n]\s*)*["']/y;
const TOKEN = /([a-z]\w*)|((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|\?([a-z]\w*)?|<>|<=|>=|\*\*|\|\||[^]/iy;
const GUARDIAN_NAME = /(?:\\[a-z]\w*\.)?(?:\$[a-z]\w*\.)?(?:[a-z]\w*\.)?[a-z]\w*/iy;

/** Far fewer than SQL/MP reserves: only those that could be taken for a name where one may stand. */
const RESERVED =
  /^(all|and|any|as|between|browse|by|case|distinct|else|end|exclusive|exists|for|from|group|having|in|inner|into|is|join|left|like|not|null|on|or|order|repeatable|select|set|share|stable|then|union|values|when|where|with|right|full|cross)$/;

/** Tokens are cut as the parser asks for them, since `=x` and `PIC 9(4)` depend on where they stand. */
export class Reader {
  readonly text: string;
  token: Token;
  /** Where the token before this one ended. */
  lastEnd = 0;
  parameters: Parameter[] = [];
  names: WrittenName[] = [];
  #depth = 0;

  constructor(text: string) {
    this.text = text;
    this.token = this.#scan(0);
  }

  next(): Token {
    const { token } = this;
    this.#moveTo(token.end);
    return token;
  }

  peek(): Token {
    return this.#scan(this.token.end);
  }

  /** Whether the token is one of these words or symbols. */
  is(...texts: string[]): boolean {
    return (this.token.kind === "word" || this.token.kind === "symbol") && texts.includes(this.token.text);
  }

  /** Passes these words or symbols if they all come next. */
  take(...sequence: string[]): boolean {
    const { token, lastEnd } = this;
    for (const text of sequence) {
      if (!this.is(text)) {
        this.token = token;
        this.lastEnd = lastEnd;
        return false;
      }
      this.next();
    }
    return true;
  }

  takeOneOf<T extends string>(...texts: T[]): T | undefined {
    return this.is(...texts) ? (this.next().text as T) : undefined;
  }

  expect(...sequence: string[]): void {
    for (const text of sequence) this.expectOneOf(text);
  }

  expectOneOf<T extends string>(...texts: T[]): T {
    return this.takeOneOf(...texts) ?? this.expected(texts.map((text) => text.toUpperCase()).join(" or "));
  }

  /** Passes raw text that matches a sticky pattern. */
  takeText(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.token.start;
    const text = pattern.exec(this.text)?.[0];
    if (text) this.#moveTo(this.token.start + text.length);
    return text?.toLowerCase();
  }

  get isAtName(): boolean {
    return this.token.kind === "word" && !RESERVED.test(this.token.text);
  }

  get isAtEnd(): boolean {
    return this.token.kind === "end" || this.is(";");
  }

  name(what: string): string {
    if (!this.isAtName) this.expected(what);
    return this.shortName();
  }

  shortName(): string {
    if (this.token.text.length > LONGEST_NAME)
      this.fail(`a name has at most ${LONGEST_NAME} characters`, Code.NAME_TOO_LONG);
    return this.next().text;
  }

  objectName(): ObjectName {
    const { start } = this.token;
    const name = this.#objectName();
    this.names.push({ name, start, end: this.lastEnd });
    return name;
  }

  #objectName(): ObjectName {
    if (!this.is("=")) {
      const isKeyword = this.token.kind === "word" && !this.isAtName && this.text[this.token.end] !== ".";
      return (isKeyword ? undefined : this.takeText(GUARDIAN_NAME)) ?? this.expected("the name of a table");
    }
    return (
      this.takeText(/=[a-z_](?:[\w^]|-(?!-)){0,22}(?![\w^]|-(?!-))/iy) ??
      this.fail("a DEFINE name is =, a letter, and up to 22 letters, digits, -, _ or ^", Code.MALFORMED_DEFINE)
    );
  }

  string(): string {
    return this.token.kind === "string" ? this.next().text : this.expected("a string");
  }

  integer(least: number, most: number): number {
    const value = this.token.kind === "number" ? Number(this.token.text) : NaN;
    if (!Number.isInteger(value) || value < least || value > most) this.expected(`a number from ${least} to ${most}`);
    this.next();
    return value;
  }

  list<T>(item: () => T): T[] {
    const items = [item()];
    while (this.take(",")) items.push(item());
    return items;
  }

  parenthesized<T>(inner: () => T): T {
    this.expect("(");
    const result = this.nested(inner);
    this.expect(")");
    return result;
  }

  nested<T>(inner: () => T): T {
    if (++this.#depth > DEEPEST) this.fail(`the statement is nested more than ${DEEPEST} deep`);
    const result = inner();
    this.#depth--;
    return result;
  }

  expected(what: string): never {
    const { kind, start, end } = this.token;
    const found =
      kind === "end" ? "the end" : kind === "string" ? "a string" : `"${this.text.slice(start, end).slice(0, 40)}"`;
    return this.fail(`expected ${what}, but found ${found}`);
  }

  fail(message: string, code: number = Code.SYNTAX, offset: number = this.token.start): never {
    throw Object.assign(new SqlError(code, message), { offset });
  }

  #moveTo(offset: number): void {
    this.lastEnd = offset;
    this.token = this.#scan(offset);
  }

  #scan(from: number): Token {
    const { text } = this;
    BLANKS.lastIndex = from;
    BLANKS.test(text);
    const start = (STRING_START.lastIndex = TOKEN.lastIndex = BLANKS.lastIndex);
    if (start === text.length) return { kind: "end", text: "", start, end: start };
    if (STRING_START.test(text)) {
      const token = this.#scanString(start, STRING_START.lastIndex);
      for (JOINER.lastIndex = token.end; JOINER.test(text); JOINER.lastIndex = token.end) {
        const more = this.#scanString(JOINER.lastIndex - 1, JOINER.lastIndex);
        token.text += more.text;
        token.end = more.end;
      }
      return token;
    }
    const [all, word, number] = TOKEN.exec(text)!;
    const kind = word ? "word" : number ? "number" : all[0] === "?" ? "parameter" : "symbol";
    return { kind, text: all.slice(kind === "parameter" ? 1 : 0).toLowerCase(), start, end: TOKEN.lastIndex };
  }

  #scanString(start: number, inside: number): Token {
    const quote = this.text[inside - 1];
    let close = this.text.indexOf(quote, inside);
    while (close >= 0 && this.text[close + 1] === quote) close = this.text.indexOf(quote, close + 2);
    if (close < 0) this.fail("this string is never closed", Code.SYNTAX, start);
    const text = this.text.slice(inside, close).replaceAll(quote + quote, quote);
    if (text.includes("\0")) this.fail("a string cannot hold the character NUL", Code.SYNTAX, start);
    return { kind: "string", text: text.toWellFormed(), start, end: close + 1 };
  }
}
