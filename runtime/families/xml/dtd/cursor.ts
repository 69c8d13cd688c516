import { NAME, NAME_TOKEN } from "../names.ts";
import { NODE_BYTES } from "../read/budget.ts";
import { malformed, type Place, type Source } from "../read/fault.ts";
import { matchAt } from "../read/syntax.ts";
import type { Dtd, Entity, Replacement } from "./dtd.ts";

/** The document, the external subset or a parameter entity, as far as it has been read. */
export interface Input {
  source: Source;
  at: number;
  entity?: Entity;
  /** It is a file, or was reached from one. Only there can a declaration hold references, or be conditional. */
  isExternal: boolean;
  /** It was referred to between declarations, and so must hold whole ones. */
  isWhole: boolean;
}

const BLANKS = /[ \t\n\r]*/y;
const NAME_HERE = new RegExp(NAME, "y");
const NAME_TOKEN_HERE = new RegExp(NAME_TOKEN, "y");
export const PARAMETER_REFERENCE = new RegExp(`%(${NAME});`, "y");

/** Reads the tokens of a DTD, in and out of its parameter entities. */
export class Cursor {
  readonly dtd: Dtd;
  input: Input;
  readonly #outer: Input[] = [];

  constructor(dtd: Dtd, input: Input) {
    this.dtd = dtd;
    this.input = input;
  }

  get place(): Place {
    return { source: this.input.source, offset: this.input.at };
  }

  get isAtEnd(): boolean {
    return this.input.at >= this.input.source.text.length;
  }

  /** Whether what is read now stands outside the document's own text. */
  get isOutsideDocument(): boolean {
    return this.input.isExternal || this.input.entity !== undefined;
  }

  sees(text: string): boolean {
    return this.input.source.text.startsWith(text, this.input.at);
  }

  eat(text: string): boolean {
    if (!this.sees(text)) return false;
    this.input.at += text.length;
    return true;
  }

  expect(text: string): void {
    if (!this.eat(text)) this.fail(`expected "${text}"`);
  }

  take(sticky: RegExp): string | undefined {
    const text = matchAt(sticky, this.input.source.text, this.input.at)?.[0];
    this.input.at += text?.length ?? 0;
    return text;
  }

  readName(): string {
    return this.take(NAME_HERE) ?? this.fail("expected a name");
  }

  readNameToken(): string {
    return this.take(NAME_TOKEN_HERE) ?? this.fail("expected a name token");
  }

  get seesQuote(): boolean {
    return this.sees('"') || this.sees("'");
  }

  readQuoted(): string {
    if (!this.seesQuote) this.fail("expected a value in quotes");
    const { source, at } = this.input;
    const close = source.text.indexOf(source.text[at], at + 1);
    if (close < 0) this.fail("this quote is never closed");
    this.input.at = close + 1;
    return source.text.slice(at + 1, close);
  }

  /** Passes blanks, and the starts and ends of parameter entities, which count as blanks. Tells whether there were any. */
  skipSpace(where: "within" | "between" = "within"): boolean {
    for (let hasSkipped = false; ; hasSkipped = true) {
      if (this.take(BLANKS)) hasSkipped = true;
      if (this.isAtEnd && this.#outer.length > 0) {
        if (where === "within" && this.input.isWhole) this.fail("a parameter entity ends within a declaration");
        this.input = this.#outer.pop()!;
        continue;
      }
      const { place } = this;
      const reference = this.take(PARAMETER_REFERENCE);
      if (!reference) return hasSkipped;
      if (where === "within") this.checkReferenceAllowed();
      this.#enter(reference.slice(1, -1), place, where === "between");
    }
  }

  expectSpace(): void {
    if (!this.skipSpace()) this.fail("expected a blank");
  }

  checkReferenceAllowed(): void {
    if (!this.input.isExternal)
      this.fail("in the internal subset, a parameter entity can only stand between declarations");
  }

  /** Takes the closer of something that opened in `opening`. */
  close(closer: string, opening: Input): void {
    if (this.input !== opening)
      this.dtd.object(`this "${closer}" is not in the same entity as its opening`, this.place);
    this.expect(closer);
  }

  /** The text of `%name;`, charged for; undefined if it is left unread. `within` are the entities being read already. */
  openEntity(name: string, place: Place, within: readonly (Entity | undefined)[]): [Entity, Replacement] | undefined {
    const { dtd } = this;
    const entity = dtd.parameterEntities.get(name);
    dtd.hasParameterReferences = true;
    if (!entity) {
      const reason = `the parameter entity %${name}; is not declared`;
      if (dtd.isStandalone) throw malformed(reason, place.source, place.offset);
      dtd.object(reason, place);
      dtd.isIncomplete = true;
      return undefined;
    }
    if (within.includes(entity)) throw malformed(`%${name}; refers to itself`, place.source, place.offset);
    if (entity.value === undefined && dtd.skips(entity.systemId!)) return undefined;
    const replacement = dtd.replacementOf(entity, place);
    dtd.options.budget.checkDepth(within.length, place);
    dtd.options.budget.spend(replacement.source.text.length + NODE_BYTES + within.length, place);
    return [entity, replacement];
  }

  fail(reason: string): never {
    throw malformed(`in the DTD: ${reason}`, this.input.source, this.input.at);
  }

  #enter(name: string, place: Place, isWhole: boolean): void {
    const within = [...this.#outer, this.input].map(({ entity }) => entity);
    const opened = this.openEntity(name, place, within);
    if (!opened) return;
    const [entity, { source, start }] = opened;
    this.#outer.push(this.input);
    this.input = {
      source,
      at: start,
      entity,
      isWhole,
      isExternal: this.input.isExternal || entity.value === undefined,
    };
  }
}
