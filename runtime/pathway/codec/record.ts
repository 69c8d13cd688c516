// A whole message to and from a plain object, for servers that are modules and for gateways that take named fields.
import type { Dynamic } from "../../dynamic.ts";
import type { Plan } from "../field.ts";
import { LONGEST_MESSAGE, type Message } from "./message.ts";
import { COMPLEX, type Slot, TEXT, VARCHAR } from "./slot.ts";

export interface RecordStyle {
  /** The property for a field. */
  keyOf(name: string): string;
  /** What stands for a number, given its decimal text. */
  numberOf(text: string, slot: Slot): unknown;
  /** Whether a property that is no field is an error. */
  isStrict: boolean;
}

export function isTextual({ kind }: Slot): boolean {
  return kind === TEXT || kind === VARCHAR || kind === COMPLEX;
}

/** Text comes without its padding, and an array has as many items as its DEPENDING ON field says. */
export function readRecord(message: Message, root: Plan, style: RecordStyle): Dynamic {
  function readOne(plan: Plan, subscripts: number[]): unknown {
    if (!isGroup(plan)) {
      const slot = plan.slot.inner ?? plan.slot;
      const text = message.read(plan.slot, addressOf(plan.slot, subscripts));
      if (text === null || slot.kind === VARCHAR) return text;
      return isTextual(slot) ? unpadded(text, slot) : style.numberOf(text, slot);
    }
    const record = {};
    for (const member of plan.members) {
      // Only the server knows which of several redefinitions holds, and the others may not even be readable.
      const property = member.item.isAlias
        ? { get: () => readAll(member, subscripts) }
        : { value: readAll(member, subscripts), enumerable: true, writable: true };
      Object.defineProperty(record, style.keyOf(member.name), property);
    }
    return record;
  }

  function readAll(plan: Plan, subscripts: number[]): unknown {
    const { occurs } = plan.item;
    if (!occurs) return readOne(plan, subscripts);
    const counter = counterOf(root, plan);
    const count = counter ? Number(message.read(counter, addressOf(counter, subscripts))) : occurs.max;
    return Array.from({ length: Math.min(count, occurs.max) }, (_, index) => readOne(plan, [...subscripts, index]));
  }

  return readOne(root, []);
}

/** A field that is left out gets its VALUE, else blank or zero. The message ends after a last array's last item. */
export function writeRecord(message: Message, root: Plan, record: unknown, style: RecordStyle): void {
  let isWhole = true;

  function writeOne(plan: Plan, value: Dynamic, subscripts: number[]): void {
    const { slot, item, name } = plan;
    const at = addressOf(slot, subscripts);
    if (!isGroup(plan)) {
      if (typeof value === "object" && value !== null) throw new TypeError(`${name} takes one value, not an object`);
      if (value === undefined && at + slot.length > LONGEST_MESSAGE) return;
      const blank = item.isNullable ? null : (item.value ?? (slot.kind === TEXT || slot.kind === VARCHAR ? "" : "0"));
      return message.write(slot, at, value === undefined || value === null ? blank : String(value));
    }
    if (typeof (value ??= {}) !== "object") throw new TypeError(`${name} is a group, and takes an object`);
    const keys = plan.members.map((member) => style.keyOf(member.name));
    const stray = style.isStrict && Object.keys(value).find((key) => !keys.includes(key));
    if (stray) throw new TypeError(`${name} has no field ${stray}`);
    for (const [index, member] of plan.members.entries()) {
      const given = Object.hasOwn(value, keys[index]) ? value[keys[index]] : undefined;
      if (given !== undefined || !member.item.isAlias) writeAll(member, given, subscripts);
    }
  }

  function writeAll(plan: Plan, value: unknown, subscripts: number[]): void {
    const { occurs } = plan.item;
    if (!occurs) return writeOne(plan, value, subscripts);
    const list = value ?? [];
    if (!Array.isArray(list) || list.length > occurs.max) {
      throw new TypeError(`${plan.name} takes an array of at most ${occurs.max} items`);
    }
    const counter = counterOf(root, plan);
    if (counter) {
      isWhole = false;
      message.write(counter, addressOf(counter, subscripts), `${list.length}`);
    }
    for (let i = 0; i < (counter ? list.length : occurs.max); i++) writeOne(plan, list[i], [...subscripts, i]);
  }

  writeOne(root, record, []);
  if (isWhole) message.length = Math.min(root.slot.length, LONGEST_MESSAGE);
}

function isGroup({ item }: Plan): boolean {
  return item.fields !== undefined && !item.isNullable;
}

function counterOf(root: Plan, { item }: Plan): Slot | undefined {
  const path = item.occurs!.dependingOn;
  return path?.reduce((group, name) => group.members.find((member) => member.name === name)!, root).slot;
}

function addressOf({ offset, dimensions }: Slot, subscripts: readonly number[]): number {
  return dimensions.reduce((at, { stride }, index) => at + stride * (subscripts[index] ?? 0), offset);
}

function unpadded(text: string, { isJustified }: Slot): string {
  let end = text.length;
  while (end > 0 && (text[end - 1] === " " || text[end - 1] === "\0")) end--;
  return isJustified ? text.slice(0, end).trimStart() : text.slice(0, end);
}
