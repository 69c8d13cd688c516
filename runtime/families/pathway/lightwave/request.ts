import type { Message } from "../codec/message.ts";
import { addressOf, isGroup, RecordReader } from "../codec/record.ts";
import { DIGITS, TEXT } from "../codec/slot.ts";
import type { Plan } from "../field.ts";
import { jsonNumber } from "./json.ts";
import type { JsonKeys } from "./keys.ts";
import { encodeBytes, isEncoded, retyped } from "./notation.ts";

const BLANK = 0x20;

/** A page's message as the JSON from which LightWave makes the same bytes again. */
export class RequestReader extends RecordReader {
  readonly #keys: JsonKeys;

  constructor(message: Message, root: Plan, keys: JsonKeys) {
    super(message, root);
    this.#keys = keys;
  }

  protected override countOf(plan: Plan, subscripts: number[]): number {
    const path = plan.item.json?.dependsOn;
    return path ? this.numberAt(path, subscripts) : super.countOf(plan, subscripts);
  }

  protected override numberOf(text: string): unknown {
    return jsonNumber(text);
  }

  protected override readOne(declared: Plan, subscripts: number[]): unknown {
    const plan = retyped(declared);
    const { slot } = plan;
    const form = plan.item.json ?? {};
    const size = form.sizeIs && Math.max(0, this.numberAt(form.sizeIs, subscripts));
    if (isEncoded(form)) {
      if (slot.inner && this.readValue(slot, subscripts) === null) return null;
      const data = slot.inner ?? slot;
      const bytes = new Uint8Array(Math.min(size ?? Infinity, data.length));
      bytes.set(this.message.readBytes(addressOf(data, subscripts), bytes.length));
      return encodeBytes(bytes, form);
    }
    if (isGroup(plan)) {
      const sent = plan.members.filter((member) => this.#isSent(member, subscripts));
      return Object.fromEntries(sent.map((member) => [this.#keys.of(member), this.read(member, subscripts)]));
    }
    if (size !== undefined) return this.message.read(slot, addressOf(slot, subscripts))?.slice(0, size) ?? null;
    const value = this.readValue(slot, subscripts);
    return form.notation === "boolean" && value !== null ? String(value) !== "0" : value;
  }

  #isSent(plan: Plan, subscripts: number[]): boolean {
    const { isAlias, occurs, length, json: { isSet, hideIfEmpty } = {} } = plan.item;
    if (isAlias || this.#keys.of(plan) === undefined) return false;
    if (isSet && this.numberAt(isSet, subscripts) === 0) return false;
    if (!hideIfEmpty) return true;
    const bytes = this.message.readBytes(
      addressOf(plan.slot, subscripts),
      occurs ? occurs.stride * occurs.max : length,
    );
    // In a binary number a blank's byte is no padding: 32 is an amount.
    return bytes.some((byte) => byte !== 0 && (byte !== BLANK || hasBinary(plan)));
  }
}

function hasBinary({ slot, members }: Plan): boolean {
  return (slot.kind !== TEXT && slot.kind !== DIGITS) || members.some(hasBinary);
}
