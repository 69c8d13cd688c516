import type { Dynamic } from "../../support/dynamic.ts";
import type { Page } from "../../page/page.ts";
import { type Field, type FieldFacts, fieldOf, type Plan, planOf } from "./field.ts";
import { type DictionaryData, type Item, scriptName } from "./layout.ts";

/** The field of an item, with a property for each sub-field, so that the type checker finds a misspelt one. */
export type Layout<I> = I extends { fields: infer Fields }
  ? Omit<FieldFacts, keyof Fields> & { [Name in keyof Fields]: Layout<Fields[Name]> }
  : FieldFacts;

/** `Data` is the type of a dictionary's generated module. */
export interface Layouts<
  Data extends { layouts: unknown },
  Names extends keyof Data["layouts"] = keyof Data["layouts"],
> {
  readonly name: string;
  readonly element: Omit<Dynamic[], Names> & { [Name in Names]: Layout<Data["layouts"][Name]> };
}

/**
 * `atp.dictionary`. The layouts were compiled with the site, so nothing is read.
 * @example var request = new atp.dictionary("=bank_ddl", "transfer_rq").element.transfer_rq;
 */
export class Dictionary {
  readonly #name: string;
  readonly #element: Field[];

  constructor(page: Page, name?: unknown, ...definitions: unknown[]) {
    this.#name = String(name);
    const data = findDictionary(page, this.#name);
    const chosen = new Set(definitions.map((definition) => scriptName(String(definition))));
    for (const each of chosen) {
      if (!Object.hasOwn(data.layouts, each)) throw new Error(`the dictionary ${this.#name} has no definition ${each}`);
    }
    this.#element = elementsOf(data, chosen.size > 0 ? [...chosen] : namesOf(data));
  }

  get name(): string {
    return this.#name;
  }

  set name(_ignored: unknown) {}

  /** An array of fields, which also has each under its name. */
  get element(): Dynamic {
    return this.#element;
  }

  set element(_ignored: Dynamic) {}

  get [Symbol.toStringTag](): string {
    return "dictionary";
  }
}

function findDictionary(page: Page, name: string): DictionaryData {
  const folder = page.incoming.scriptName.replace(/^\/|[^/]*$/g, "");
  for (const candidate of [name, `${name}.ddl`, folder + name, `${folder}${name}.ddl`]) {
    const data = page.resource("dictionary", candidate);
    if (typeof data === "string") throw new Error(`the dictionary ${name} has an error: ${data}`);
    if (data) return data as DictionaryData;
  }
  throw new Error(`the site has no dictionary ${name}`);
}

const knownNames = new WeakMap<DictionaryData, string[]>();
const knownPlans = new WeakMap<Item, Plan>();

function namesOf(data: DictionaryData): string[] {
  if (!knownNames.has(data)) knownNames.set(data, Object.keys(data.layouts));
  return knownNames.get(data)!;
}

export function planIn({ layouts }: DictionaryData, name: string): Plan {
  const item = layouts[name];
  if (!knownPlans.has(item)) knownPlans.set(item, planOf(name, item));
  return knownPlans.get(item)!;
}

/**
 * Pages may add to their fields, so each request gets its own. A page that opens hundreds of definitions and uses
 * two pays for two.
 */
function elementsOf(data: DictionaryData, names: readonly string[]): Field[] {
  const elements: Dynamic = [];
  elements.length = names.length;
  const make = (key: string | symbol): void => {
    if (typeof key !== "string" || Object.hasOwn(elements, key)) return;
    const index = /^\d+$/.test(key) ? Number(key) : names.indexOf(key);
    const name = names[index];
    if (name === undefined) return;
    const field = (elements[index] ??= fieldOf(planIn(data, name)));
    // Not enumerable, so that for-in meets each definition once.
    if (name !== "length") Object.defineProperty(elements, name, { value: field, configurable: true });
  };
  return new Proxy(elements, {
    get: (target, key) => (make(key), target[key]),
    has: (target, key) => (make(key), key in target),
    getOwnPropertyDescriptor: (target, key) => (make(key), Reflect.getOwnPropertyDescriptor(target, key)),
    ownKeys: (target) => (names.forEach((_, index) => make(`${index}`)), Reflect.ownKeys(target)),
  });
}
