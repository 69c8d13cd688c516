import type { Message } from "../codec/message.ts";
import { addressOf, isTextual, RecordWriter } from "../codec/record.ts";
import type { Plan } from "../field.ts";
import type { JsonKeys } from "./keys.ts";
import { decodeBytes, isEncoded, retyped } from "./notation.ts";

/** LightWave's JSON as the message that the server gave it. */
export class ReplyWriter extends RecordWriter {
  /** The keys that no field took. An API may grow, so they are no error. */
  readonly strays = new Set<string>();
  readonly #keys: JsonKeys;

  constructor(message: Message, root: Plan, keys: JsonKeys) {
    super(message, root);
    this.#keys = keys;
  }

  /** `plans` lead to the field that is the whole body. */
  writeBody(body: unknown, plans: Plan[]): Uint8Array {
    return this.write(plans.reduceRight((value, plan) => ({ [this.#keys.reveal(plan)]: value }), body));
  }

  protected override keyOf(member: Plan): string | undefined {
    return this.#keys.of(member);
  }

  protected override meetStray(group: Plan, key: string): void {
    this.strays.add(group.level === 0 ? key : `${this.#keys.of(group)}.${key}`);
  }

  protected override writeAll(plan: Plan, value: unknown, subscripts: number[]): void {
    super.writeAll(plan, value, subscripts);
    const { dependsOn, isSet } = plan.item.json ?? {};
    if (dependsOn) this.derive(dependsOn, subscripts, Array.isArray(value) ? value.length : 0);
    if (isSet) this.derive(isSet, subscripts, value === undefined ? 0 : 1);
  }

  protected override writeOne(declared: Plan, value: unknown, subscripts: number[]): void {
    // What is left out gets its VALUE, which is written in the field's own type and scale.
    if (value === undefined || value === null) return super.writeOne(declared, value, subscripts);
    const plan = retyped(declared);
    const { slot, name } = plan;
    const data = slot.inner ?? slot;
    const form = plan.item.json ?? {};
    let size = typeof value === "string" ? value.length : 0;
    if (isEncoded(form)) {
      const bytes = typeof value === "string" ? decodeBytes(value, form, data.length) : undefined;
      if (!bytes) throw new TypeError(`${name} takes a ${form.notation} of at most ${data.length} bytes`);
      this.message.writeBytes(data, addressOf(data, subscripts), bytes);
      size = bytes.length;
    } else super.writeOne(plan, typeof value === "boolean" && !isTextual(data) ? Number(value) : value, subscripts);
    if (form.sizeIs) this.derive(form.sizeIs, subscripts, Math.min(size, data.length));
  }
}
