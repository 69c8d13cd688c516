import { ddlInvalid, ddlSyntax, ddlUnknownName } from "../diagnostics.ts";
import type { Diagnostic } from "../../../diagnostics/diagnostic.ts";
import { closest } from "../../../site/closest.ts";
import type { Span } from "../../../diagnostics/source-file.ts";
import type { AlignedToken } from "./directives.ts";

/** Abandons one statement. It has no diagnostic where it only follows from an earlier fault. */
export class Abandoned extends Error {
  readonly diagnostic: Diagnostic | undefined;

  constructor(diagnostic?: Diagnostic) {
    super(diagnostic?.message);
    this.diagnostic = diagnostic;
  }
}

export function refuse(span: Span, message: string, hint: string): never {
  throw new Abandoned(ddlInvalid(span, message, hint));
}

/** A place in the tokens, and the constants defined up to there. */
export class Cursor {
  readonly constants = new Map<string, bigint | string>();
  readonly #tokens: readonly AlignedToken[];
  #index = 0;

  constructor(tokens: readonly AlignedToken[]) {
    this.#tokens = tokens;
  }

  peek(ahead = 0): AlignedToken {
    return this.#tokens[Math.max(0, Math.min(this.#index + ahead, this.#tokens.length - 1))];
  }

  next(): AlignedToken {
    const token = this.peek();
    if (token.kind !== "end") this.#index++;
    return token;
  }

  /** Whether one of these keywords or marks comes next. */
  at(...texts: string[]): boolean {
    const { kind, text } = this.peek();
    return (kind === "word" || kind === "other") && texts.includes(text);
  }

  accept(...texts: string[]): string | undefined {
    return this.at(...texts) ? this.next().text : undefined;
  }

  expect(...texts: string[]): string {
    return this.accept(...texts) ?? this.fail(texts.map((text) => (text === "." ? "a period" : text)).join(" or "));
  }

  fail(wanted: string): never {
    const { kind, span } = this.peek();
    const found = kind === "end" ? "the end of the file" : `"${span.file.text.slice(span.start, span.end)}"`;
    throw new Abandoned(ddlSyntax(span, wanted, found));
  }

  name(): AlignedToken {
    if (this.at("__PROTO__")) refuse(this.peek().span, "JavaScript reserves the name __proto__", "Choose another.");
    return this.peek().kind === "word" ? this.next() : this.fail("a name");
  }

  /** `a.b.c`, or COBOL's `c OF b OF a`; outermost first. */
  qualifiedName(): string[] {
    const parts = [this.name().text];
    while (this.#isAtJoin()) {
      this.next();
      parts.push(this.name().text);
    }
    while (this.accept("OF", "IN")) parts.unshift(this.name().text);
    return parts;
  }

  /** A whole number, or a constant that is one. */
  integer(): bigint {
    const { kind, text, span } = this.peek();
    const value = kind === "number" ? integerOf(text) : kind === "word" ? this.constants.get(text) : undefined;
    if (kind === "word" && value === undefined) {
      throw new Abandoned(ddlUnknownName(span, "constant", text, closest(text, this.constants.keys())));
    }
    if (typeof value !== "bigint") this.fail("a whole number");
    this.next();
    return value;
  }

  integerIn(least: number, greatest: number, what: string): number {
    const { span } = this.peek();
    const value = this.integer();
    if (value < least || value > greatest)
      refuse(span, `${what} cannot be ${value}`, `Give a number from ${least} to ${greatest}.`);
    return Number(value);
  }

  isAtInteger(): boolean {
    const { kind, text } = this.peek();
    return kind === "number" || (kind === "word" && typeof this.constants.get(text) === "bigint");
  }

  /** Passes over clauses that have no bearing on layout. A period inside a Guardian name does not end them. */
  skipPastPeriod(): void {
    while (!this.at(".") || this.#isAtJoin()) {
      if (this.peek().kind === "end") this.fail("a period");
      this.next();
    }
    this.next();
  }

  #isAtJoin(): boolean {
    const [before, period, after] = [this.peek(-1), this.peek(), this.peek(1)];
    const isTight = before.span.end === period.span.start && period.span.end === after.span.start;
    return this.at(".") && isTight && /^[A-Z_$#]/.test(after.text) && after.text !== "END";
  }
}

/** Undefined for one with a decimal point. */
export function integerOf(text: string): bigint | undefined {
  if (text.includes(".")) return undefined;
  const size = BigInt(text.replace(/^[+-]/, "").replace("%H", "0x").replace("%B", "0b").replace("%", "0o"));
  return text.startsWith("-") ? -size : size;
}
