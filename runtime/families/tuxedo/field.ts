import type { Page } from "../../page/page.ts";
import { type FieldDefinition, NUMBER_RANGE, TYPE_NAMES } from "./field-types.ts";

const DEFINITION = Symbol("definition");

/** Undefined for anything but a field whose type and identifier make sense. */
export function definitionOf(field: unknown): FieldDefinition | undefined {
  return field instanceof fml_field ? field[DEFINITION] : undefined;
}

/**
 * `atp.fml_field`. Most come from an `atp.fml_table`.
 * @example var SKU = new atp.fml_field("SKU", 5, "string", 1000, 41961);
 */
export class fml_field {
  readonly #name: string;
  readonly #type: number;
  readonly #typeText: string;
  readonly #base: number;
  readonly #id: number;
  readonly #definition: FieldDefinition | undefined;

  constructor(_page: Page, name?: unknown, type?: unknown, typeText?: unknown, base?: unknown, id?: unknown) {
    this.#name = String(name ?? "");
    this.#type = Number(type);
    this.#typeText = String(typeText ?? TYPE_NAMES[this.#type] ?? "");
    this.#base = Number(base ?? 0);
    this.#id = Number(id);
    const number = numberIn(this.#id, this.#type);
    const typeName = TYPE_NAMES[this.#type];
    this.#definition = typeName && number ? { name: this.#name, type: typeName, number } : undefined;
  }

  get [Symbol.toStringTag](): string {
    return "fml_field";
  }

  get [DEFINITION](): FieldDefinition | undefined {
    return this.#definition;
  }

  get name(): string {
    return this.#name;
  }

  get type(): number {
    return this.#type;
  }

  get type_text(): string {
    return this.#typeText;
  }

  get base(): number {
    return this.#base;
  }

  get field_id(): number {
    return this.#id;
  }
}

/** The field number in an identifier of either width. The type tells which it is; a bare number is taken as it is. */
function numberIn(id: number, type: number): number | undefined {
  if (!Number.isInteger(id) || id <= 0) return undefined;
  const range = [NUMBER_RANGE.fml32, NUMBER_RANGE.fml].find((each) => Math.floor(id / each) === type);
  return range ? id % range : id < NUMBER_RANGE.fml ? id : undefined;
}
