import type { Dynamic } from "../../support/dynamic.ts";
import type { Page } from "../../page/page.ts";
import { BITS, type Dimension, LONGEST_NUMBER, Slot } from "./codec/slot.ts";
import { describeStructure, type Item } from "./layout.ts";

const MOST_SUBSCRIPTS = 7;

/** The fixed properties of an `atp.field`. */
export interface FieldFacts {
  name: string;
  level: number;
  type: string;
  structure: number;
  offset: number;
  length: number;
  decimals: number;
  bit_offset: number;
  bit_length: number;
  subscript_multipliers: number[];
  occurs_max: number;
  fields: Dynamic[];
}

/** What does not change from request to request. For a dictionary's field it is worked out once. */
export interface Plan {
  name: string;
  level: number;
  type: string;
  item: Item;
  slot: Slot;
  multipliers: readonly number[];
  members: Plan[];
}

export function planOf(name: string, item: Item, level = 0, outer: readonly Dimension[] = []): Plan {
  const dimensions = item.occurs ? [...outer, { stride: item.occurs.stride, count: item.occurs.max }] : outer;
  const members = Object.entries(item.fields ?? {}).map(([key, member]) => planOf(key, member, level + 1, dimensions));
  const multipliers = dimensions.map(({ stride }) => stride);
  const type = item.isNullable ? `${members[1].type} nullable` : describeStructure(item.structure);
  return { name, level, type, item, slot: new Slot(name, item, dimensions), multipliers, members };
}

/** Stands for the page in `new Field`, when the one argument after it is a plan. */
const PLANNED = Symbol("planned");

export function fieldOf(plan: Plan): Field {
  return new Field(PLANNED, plan);
}

/** Throws for anything but a field: most often it is `undefined`, from a misspelt name. */
export let slotOf: (field: unknown, method: string) => Slot;

/**
 * `atp.field`: where one item lies in a message, and its type. Sub-fields are own properties, and so hide the fixed
 * ones, which are inherited.
 * @example var price = new atp.field("price", 2, "Binary 32 signed", 4, 12, 4, 2, 0, 0, [12, 0, 0, 0, 0, 0, 0], 1);
 */
export class Field {
  [subField: string]: Dynamic;

  readonly #plan: Plan;
  readonly #slot: Slot;
  #fields: Dynamic[] | undefined = undefined;
  #multipliers: number[] | undefined = undefined;

  constructor(page: Page | typeof PLANNED, ...args: Dynamic[]) {
    const plan: Plan = page === PLANNED ? args[0] : planByHand(args);
    this.#plan = plan;
    this.#slot = plan.slot;
    if (plan.members.length > 0) this.#fields = plan.members.map((member) => (this[member.name] = fieldOf(member)));
  }

  static {
    slotOf = (field, method) => {
      if (typeof field === "object" && field !== null && #slot in field) return field.#slot;
      throw new TypeError(`${method} needs an atp.field, and was given ${field === null ? "null" : typeof field}`);
    };
    const getters: { [Name in keyof FieldFacts]: (field: Field) => FieldFacts[Name] } = {
      name: (field) => field.#plan.name,
      level: (field) => field.#plan.level,
      type: (field) => field.#plan.type,
      structure: (field) => field.#slot.structure,
      offset: (field) => field.#slot.offset,
      length: (field) => field.#slot.length,
      decimals: (field) => field.#slot.decimals,
      bit_offset: (field) => field.#slot.bitOffset,
      bit_length: (field) => field.#slot.bitLength,
      subscript_multipliers: (field) =>
        (field.#multipliers ??= Array.from({ length: MOST_SUBSCRIPTS }, (_, i) => field.#plan.multipliers[i] ?? 0)),
      occurs_max: (field) => field.#plan.item.occurs?.max ?? 1,
      fields: (field) => (field.#fields ??= []),
    };
    for (const [name, read] of Object.entries(getters)) {
      Object.defineProperty(this.prototype, name, {
        enumerable: true,
        get(this: Field) {
          return read(this);
        },
        // Read-only in the way of a sloppy script, but for a sub-field of this name and for the list of them.
        set(this: Field, value: unknown) {
          if (value instanceof Field) Object.defineProperty(this, name, { value, writable: true, enumerable: true });
          else if (name === "fields" && Array.isArray(value)) this.#fields = value;
        },
      });
    }
    Object.defineProperty(this.prototype, Symbol.for("atp.describe"), {
      get(this: Field) {
        const { occurs, isAlias = false, isNullable = false, value, heading, members } = this.#plan.item;
        return {
          ...Object.fromEntries(Object.entries(getters).map(([name, read]) => [name, read(this)])),
          repeats: occurs !== undefined,
          occurs_min: occurs?.min ?? 1,
          depending_on: occurs?.dependingOn?.join(".") ?? null,
          redefines: isAlias,
          nullable: isNullable,
          value: value ?? null,
          heading: heading ?? null,
          members: members ? { ...members } : null,
          extras: extrasOf(this.#plan.item),
        };
      },
    });
  }

  get [Symbol.toStringTag](): string {
    return "field";
  }
}

/** What ATP's eleven parameters cannot say. A twelfth takes it. */
function extrasOf({ isJustified, digits, isNullable, fields }: Item): object | null {
  if (isNullable) {
    const { structure, offset, length, decimals, bitLength } = fields!.valu;
    return { nullable: { structure, offset, length, decimals, bit_length: bitLength, ...extrasOf(fields!.valu) } };
  }
  return isJustified ? { justified: true } : digits ? { digits } : null;
}

function planByHand(args: Dynamic[]): Plan {
  const [given, level, type, structure, offset, length, decimals, bitOffset, bitLength, multipliers, occursMax] = args;
  const name = String(given);
  const whole = (value: unknown, parameter: string, least: number, greatest = 2 ** 31): number => {
    const number = Number(value);
    if (Number.isInteger(number) && number >= least && number <= greatest) return number;
    throw new RangeError(`the ${parameter} of the field ${name} must be a whole number from ${least} to ${greatest}`);
  };
  const strides = Array.from(multipliers ?? [], (stride) => whole(stride, "subscript multipliers", 0));
  if (strides.length > MOST_SUBSCRIPTS) throw new RangeError(`the field ${name} has more than 7 subscript multipliers`);
  while (strides.at(-1) === 0) strides.pop();
  const max = whole(occursMax ?? 1, "occurs_max", 0);
  const { justified, digits, nullable: value } = args[11] ?? {};
  const valueArgs = value && [value.structure, value.offset, value.length, value.decimals, 0, value.bit_length];
  const item: Item = {
    isJustified: Boolean(justified),
    digits: digits && whole(digits, "digits", 1, length * 2 - 1),
    isNullable: Boolean(value),
    fields: value && { valu: planByHand([name, level, type, ...valueArgs, [], 1, value]).item },
    structure: whole(structure, "structure", -1),
    offset: whole(offset, "offset", 0),
    length: whole(length, "length", 0),
    decimals: whole(decimals ?? 0, "decimals", -LONGEST_NUMBER, LONGEST_NUMBER),
    bitOffset: whole(bitOffset ?? 0, "bit_offset", 0, 15),
    bitLength: whole(bitLength ?? 0, "bit_length", 0, 16 - (bitOffset ?? 0)),
    occurs: max > 1 ? { min: max, max, stride: strides.at(-1) ?? Number(length) } : undefined,
  };
  const steps = item.occurs && strides.length === 0 ? [item.length] : strides;
  // Only the field's own count is known, and only if it repeats itself.
  const dimensions = steps.map((stride, i) => ({
    stride,
    count: item.occurs && i === steps.length - 1 ? max : Infinity,
  }));
  const slot = new Slot(name, item, dimensions);
  if (slot.kind === BITS) whole(bitLength, "bit_length", 1, 16);
  return {
    name,
    level: whole(level, "level", 0, 49),
    type: String(type),
    item,
    slot,
    multipliers: strides,
    members: [],
  };
}
