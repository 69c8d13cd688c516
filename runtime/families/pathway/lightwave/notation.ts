// The JSON values that annotations put in place of a field's own.
import { Slot } from "../codec/slot.ts";
import type { Plan } from "../field.ts";
import type { Item, JsonForm } from "../layout.ts";

export const TIMESTAMP_FORMATS = ["ISO8601", "ISO8601:full-date", "RFC2822", "XSD:dateTime"];

/** By a timestamp's bytes: the microseconds in its unit, and from its zero to 1970. */
const CLOCKS: Record<number, [unit: bigint, epoch: bigint]> = {
  // A Julian timestamp counts from noon on 1 January 4713 BC.
  8: [1n, 210_866_760_000_000_000n],
  // The older one counts from the start of 31 December 1974.
  6: [10_000n, -157_680_000_000_000n],
};

const retypedPlans = new WeakMap<Plan, Plan>();

/** The field as LightWave reads it: the same bytes, with the type and scale of its annotations. */
export function retyped(plan: Plan): Plan {
  const { item, name, slot } = plan;
  const { structure, decimals } = item.json ?? {};
  if (structure === undefined && decimals === undefined) return plan;
  if (!retypedPlans.has(plan)) {
    const change = (data: Item): Item => ({
      ...data,
      structure: structure ?? data.structure,
      decimals: decimals ?? data.decimals,
      fields: undefined,
    });
    const changed = item.isNullable ? { ...item, fields: { valu: change(item.fields!.valu) } } : change(item);
    retypedPlans.set(plan, { ...plan, item: changed, slot: new Slot(name, changed, slot.dimensions) });
  }
  return retypedPlans.get(plan)!;
}

/** Whether the JSON is a text that stands for the field's bytes, whatever their type. */
export function isEncoded({ notation }: JsonForm): boolean {
  return notation !== undefined && notation !== "boolean";
}

export function encodeBytes(bytes: Uint8Array, { notation, timestampFormat }: JsonForm): string {
  if (notation === "base64Binary") return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  if (notation === "hexBinary") return hex.toUpperCase();
  const [unit, epoch] = CLOCKS[bytes.length];
  const microseconds = BigInt(`0x${hex}`) * unit - epoch;
  const fraction = ((microseconds % 1_000_000n) + 1_000_000n) % 1_000_000n;
  const date = new Date(Number((microseconds - fraction) / 1000n));
  if (timestampFormat === "RFC2822") return date.toUTCString().replace("GMT", "+0000");
  const ending = timestampFormat === "ISO8601:full-date" ? "" : `$1.${String(fraction).padStart(6, "0")}Z`;
  return date.toISOString().replace(/(T.{8}).*/, ending);
}

/** Undefined if the text is not in the notation, or does not fit in `length` bytes. */
export function decodeBytes(text: string, { notation }: JsonForm, length: number): Uint8Array | undefined {
  let bytes;
  if (notation === "base64Binary") {
    if (/^[a-z\d+/\s]*={0,2}\s*$/i.test(text)) bytes = Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0));
  } else {
    const hex = notation === "hexBinary" ? text : timestampInHex(text, length);
    if (hex !== undefined && hex.length % 2 === 0 && !/[^\da-f]/i.test(hex))
      bytes = Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16));
  }
  return bytes && bytes.length <= length ? bytes : undefined;
}

function timestampInHex(text: string, length: number): string | undefined {
  // Date keeps only milliseconds, and would take a time with no zone for a local one.
  const fraction = /\.(\d+)/.exec(text)?.[1] ?? "";
  const whole = Date.parse(text.replace(/\.\d+/, "").replace(/T[\d:]+$/, "$&Z"));
  if (Number.isNaN(whole) || !/\d[-\s:]/.test(text)) return undefined;
  const [unit, epoch] = CLOCKS[length];
  const microseconds = BigInt(whole) * 1000n + BigInt(fraction.padEnd(6, "0").slice(0, 6));
  return ((microseconds + epoch) / unit).toString(16).padStart(length * 2, "0");
}
