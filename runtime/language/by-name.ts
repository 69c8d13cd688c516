// What is left of `eval` at run time: looking up a name that the page has computed.
import type { Dynamic } from "../support/dynamic.ts";
import { declareIn, globalValue } from "./global-object.ts";
import type { Realm } from "./realm.ts";
import { lenient, remove } from "./sloppy.ts";
import { isInScope, methodOf } from "./with.ts";

const NAME = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
const NUMBER = /^[+-]?(0x[\da-f]+|(\d+\.?\d*|\.\d+)(e[+-]?\d+)?)$/i;
const KEYWORDS: Record<string, unknown> = { __proto__: null, true: true, false: false, null: null, "": undefined };

export function refuseCode(kind: "EvalError" | "SyntaxError", reason: string): Dynamic {
  if (kind === "SyntaxError") throw new SyntaxError(reason);
  throw new EvalError(`a compiled page makes no code at run time: ${reason}`);
}

/** `eval` under another name. */
export function indirectEval(code: unknown): Dynamic {
  return typeof code === "string" ? refuseCode("EvalError", "call eval by its own name") : code;
}

export function namePart(name: string): string {
  return NAME.test(name) ? name : refuseCode("EvalError", `${quote(name)} is no name`);
}

export function stringPart(text: string): string {
  return /["'\\\r\n]/.test(text) ? refuseCode("EvalError", `${quote(text)} would not stay inside its string`) : text;
}

function quote(text: string): string {
  return JSON.stringify(text.slice(0, 60));
}

/** A number, a name or a dotted name, from an eval. `layers` are asked in turn; the last is the global object. */
export class ByName {
  readonly #owner: Dynamic;
  readonly #key: string = "value";
  readonly #isVariable: boolean = false;
  readonly #realm: Realm | undefined;

  /** `home` is the layer in which a `var` declares the name. */
  constructor(layers: readonly Dynamic[], code: unknown, realm?: Realm, home?: object) {
    this.#realm = realm;
    const text = typeof code === "string" ? code.trim() : undefined;
    if (text === undefined || text in KEYWORDS || NUMBER.test(text)) {
      this.#owner = { value: text === undefined ? code : text in KEYWORDS ? KEYWORDS[text] : parseNumber(text) };
      return;
    }
    const [first, ...rest] = text.split(".");
    if (![first, ...rest].every((part) => NAME.test(part)))
      refuseCode("EvalError", `${quote(text)} is no number or dotted name`);
    if (home) declareIn(home, first);
    this.#owner = layers.find((layer) => isInScope(layer, first)) ?? layers.at(-1);
    this.#key = first;
    this.#isVariable = true;
    for (const key of rest) {
      this.#owner = this.value;
      this.#key = key;
      this.#isVariable = false;
    }
  }

  get value(): Dynamic {
    return this.#isVariable ? globalValue(this.#owner, this.#key) : this.quietValue;
  }

  set value(value: Dynamic) {
    lenient(this.#owner, this.#realm)[this.#key] = value;
  }

  /** For `typeof`. */
  get quietValue(): Dynamic {
    return this.#owner[this.#key];
  }

  get callee(): Dynamic {
    const { value } = this;
    if (value === Function) refuseCode("EvalError", "call Function by its own name");
    return this.#isVariable ? value : methodOf(this.#owner, this.#key);
  }

  remove(): boolean {
    return remove(this.#owner, this.#key, this.#realm);
  }
}

function parseNumber(text: string): number {
  const digits = text.replace(/^[+-]/, "");
  const size = /^0[0-7]+$/.test(digits) ? Number.parseInt(digits, 8) : Number(digits);
  return text.startsWith("-") ? -size : size;
}
