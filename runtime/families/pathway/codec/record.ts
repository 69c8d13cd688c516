// A whole message to and from a plain object, as server modules see it. A gateway's JSON is a variation on this.
import type { Dynamic } from "../../../support/dynamic.ts";
import type { Plan } from "../field.ts";
import { LONGEST_MESSAGE, type Message } from "./message.ts";
import { COMPLEX, FLOAT, type Slot, TEXT, VARCHAR } from "./slot.ts";

export function isTextual({ kind }: Slot): boolean {
  return kind === TEXT || kind === VARCHAR || kind === COMPLEX;
}

/** Whether a JavaScript number holds every value of the field. The others reach a server as decimal text. */
export function isPlainNumber({ kind, decimals, greatest }: Slot): boolean {
  return kind === FLOAT || (decimals === 0 && greatest <= Number.MAX_SAFE_INTEGER);
}

/** Text comes without its padding, and an array has as many items as its DEPENDING ON field says. */
export class RecordReader {
  protected readonly message: Message;
  readonly #root: Plan;

  constructor(message: Message, root: Plan) {
    this.message = message;
    this.#root = root;
  }

  read(plan = this.#root, subscripts: number[] = []): unknown {
    if (!plan.item.occurs) return this.readOne(plan, subscripts);
    const length = Math.min(this.countOf(plan, subscripts), plan.item.occurs.max);
    return Array.from({ length }, (_, index) => this.readOne(plan, [...subscripts, index]));
  }

  protected countOf({ item: { occurs } }: Plan, subscripts: number[]): number {
    return occurs!.dependingOn ? this.numberAt(occurs!.dependingOn, subscripts) : occurs!.max;
  }

  protected numberAt(path: string[], subscripts: number[]): number {
    const slot = slotAt(this.#root, path);
    return Number(this.message.read(slot, addressOf(slot, subscripts)));
  }

  protected readOne(plan: Plan, subscripts: number[]): unknown {
    if (!isGroup(plan)) return this.readValue(plan.slot, subscripts);
    const record = {};
    for (const member of plan.members) {
      // Only the server knows which of several redefinitions holds, and the others may not even be readable.
      const property = member.item.isAlias
        ? { get: () => this.read(member, subscripts) }
        : { value: this.read(member, subscripts), enumerable: true, writable: true };
      Object.defineProperty(record, member.name, property);
    }
    return record;
  }

  protected readValue(outer: Slot, subscripts: number[]): unknown {
    const slot = outer.inner ?? outer;
    const text = this.message.read(outer, addressOf(outer, subscripts));
    if (text === null || slot.kind === VARCHAR) return text;
    return isTextual(slot) ? unpadded(text, slot) : this.numberOf(text, slot);
  }

  protected numberOf(text: string, slot: Slot): unknown {
    return isPlainNumber(slot) ? Number(text) : text;
  }
}

/** A field that is left out gets its VALUE, else blank or zero. The message ends after a last array's last item. */
export class RecordWriter {
  protected readonly message: Message;
  readonly #root: Plan;
  /** Counts and the like. They are written last, since their own fields may come after what they describe. */
  readonly #derived: [slot: Slot, at: number, value: number][] = [];
  #isWhole = true;

  constructor(message: Message, root: Plan) {
    this.message = message;
    this.#root = root;
  }

  write(record: unknown): Uint8Array {
    const { message } = this;
    this.writeOne(this.#root, record, []);
    for (const [slot, at, value] of this.#derived) {
      if (at < LONGEST_MESSAGE) message.write(slot, at, `${value}`);
    }
    if (this.#isWhole) message.length = Math.max(message.length, Math.min(this.#root.slot.length, LONGEST_MESSAGE));
    return message.toBytes();
  }

  /** Undefined for a field that takes nothing. */
  protected keyOf(member: Plan): string | undefined {
    return member.name;
  }

  protected meetStray(group: Plan, key: string): void {
    throw new TypeError(`${group.name} has no field ${key}`);
  }

  protected derive(path: string[], subscripts: number[], value: number): void {
    const slot = slotAt(this.#root, path);
    this.#derived.push([slot, addressOf(slot, subscripts), value]);
  }

  protected writeAll(plan: Plan, value: unknown, subscripts: number[]): void {
    const { occurs } = plan.item;
    if (!occurs) return this.writeOne(plan, value, subscripts);
    const list = value ?? [];
    if (!Array.isArray(list) || list.length > occurs.max) {
      throw new TypeError(`${plan.name} takes an array of at most ${occurs.max} items`);
    }
    if (occurs.dependingOn) {
      this.#isWhole = false;
      this.derive(occurs.dependingOn, subscripts, list.length);
    }
    const count = occurs.dependingOn ? list.length : occurs.max;
    for (let i = 0; i < count; i++) this.writeOne(plan, list[i], [...subscripts, i]);
  }

  protected writeOne(plan: Plan, value: Dynamic, subscripts: number[]): void {
    if (!isGroup(plan)) return this.writeValue(plan, value, subscripts);
    if (typeof (value ??= {}) !== "object") throw new TypeError(`${plan.name} is a group, and takes an object`);
    const keys = plan.members.map((member) => this.keyOf(member));
    for (const key of Object.keys(value)) if (!keys.includes(key)) this.meetStray(plan, key);
    for (const [index, member] of plan.members.entries()) {
      const key = keys[index];
      const given = key !== undefined && Object.hasOwn(value, key) ? value[key] : undefined;
      if (given !== undefined || !member.item.isAlias) this.writeAll(member, given, subscripts);
    }
  }

  protected writeValue({ slot, item, name }: Plan, value: unknown, subscripts: number[]): void {
    const at = addressOf(slot, subscripts);
    if (typeof value === "object" && value !== null) throw new TypeError(`${name} takes one value, not an object`);
    if (value === undefined && at + slot.length > LONGEST_MESSAGE) return;
    const blank = item.isNullable ? null : (item.value ?? (slot.kind === TEXT || slot.kind === VARCHAR ? "" : "0"));
    this.message.write(slot, at, value === undefined || value === null ? blank : String(value));
  }
}

export function isGroup({ item }: Plan): boolean {
  return item.fields !== undefined && !item.isNullable;
}

export function addressOf({ offset, dimensions }: Slot, subscripts: readonly number[]): number {
  return dimensions.reduce((at, { stride }, index) => at + stride * (subscripts[index] ?? 0), offset);
}

function slotAt(root: Plan, path: string[]): Slot {
  return path.reduce((group, name) => group.members.find((member) => member.name === name)!, root).slot;
}

function unpadded(text: string, { isJustified }: Slot): string {
  let end = text.length;
  while (end > 0 && (text[end - 1] === " " || text[end - 1] === "\0")) end--;
  return isJustified ? text.slice(0, end).trimStart() : text.slice(0, end);
}
