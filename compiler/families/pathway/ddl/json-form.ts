// What each of LightWave's attributes means for an item. One that cannot be followed is a warning, never silence.
import { BINARY, BITS, Slot, UNKNOWN } from "../../../../runtime/families/pathway/codec/slot.ts";
import { type Item, type JsonForm, Structure } from "../../../../runtime/families/pathway/layout.ts";
import { TIMESTAMP_FORMATS } from "../../../../runtime/families/pathway/lightwave/notation.ts";
import { lightwaveAnnotation } from "../diagnostics.ts";
import type { Report } from "../../../diagnostics/diagnostic.ts";
import { closest } from "../../../site/closest.ts";
import type { Attributes } from "./annotations.ts";
import { binaryType } from "./picture.ts";
import type { Found } from "./qualified-name.ts";

type Find = (written: readonly string[]) => Found | undefined;

const KEYS = "type scale name hide hideIfEmpty dependsOn sizeIs isSet timestampFormat stringPadding".split(" ");
const STRUCTURES = new Map<string, number>(
  Object.entries({
    string: Structure.TEXT,
    byte: Structure.INT8,
    short: Structure.INT16,
    int: Structure.INT32,
    long: Structure.INT32,
    longlong: Structure.INT64,
    unsignedByte: Structure.UINT8,
    unsignedShort: Structure.UINT16,
    unsignedInt: Structure.UINT32,
    unsignedLong: Structure.UINT32,
    unsignedLongLong: Structure.UINT64,
    float: Structure.FLOAT32,
    double: Structure.FLOAT64,
    unsignedNumeric: Structure.DIGITS,
    numeric: Structure.LEADING_SEPARATE,
    numericSignTrailing: Structure.TRAILING_SEPARATE,
    numericSignEmbedded: Structure.LEADING_EMBEDDED,
    numericSignTrailingEmbedded: Structure.TRAILING_EMBEDDED,
  }),
);

export function jsonFormOf(item: Item, attributes: Attributes, find: Find, report: Report): JsonForm | undefined {
  if (attributes.size === 0) return undefined;
  const form: JsonForm = {};
  // Whether the others suit the item depends on its type.
  const ordered = [...attributes].sort(([a], [b]) => Number(b === "type") - Number(a === "type"));
  for (const [key, { value, span }] of ordered) {
    const hint = follow(form, key, value, item, find);
    if (hint) report.add(lightwaveAnnotation(span, `the annotation ${key}="${value}" is ignored`, hint));
  }
  return form;
}

/** Adds one attribute to `form`, or says why not. */
function follow(form: JsonForm, key: string, value: string, item: Item, find: Find): string | undefined {
  const data = item.isNullable ? item.fields!.valu : item;
  switch (key) {
    case "type":
      return followType(form, value, data);
    case "scale":
      if (!/^-?\d\d?$/.test(value)) return "A scale is a whole number of decimal places.";
      if (form.notation || !isExact({ ...data, ...form }))
        return "Only a binary, packed or decimal number has a scale.";
      form.decimals = Number(value);
      return undefined;
    case "name":
      form.name = value;
      return undefined;
    case "hide":
    case "hideIfEmpty":
      if (!/^(0|1|true|false)$/.test(value)) return 'Write "1" or "0".';
      form[key] = value === "1" || value === "true";
      return undefined;
    case "dependsOn":
    case "sizeIs":
    case "isSet": {
      // The field may be called by its DDL name or by its JSON name.
      const found =
        find(value.split(".")) ?? find(value.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[a-z])(?=\d)/g, "-").split("."));
      if (!found || !isExact(found.item)) return "Name a numeric item of this definition.";
      if (key === "dependsOn" && !item.occurs) return "Only an item with OCCURS has a count.";
      if (
        key === "sizeIs" &&
        !/Binary/.test(form.notation ?? "") &&
        (form.structure ?? item.structure) !== Structure.TEXT
      )
        return "Only text and bytes have a size.";
      form[key] = found.path;
      return undefined;
    }
    case "timestampFormat":
      if (!TIMESTAMP_FORMATS.includes(value)) return `The formats are ${TIMESTAMP_FORMATS.join(", ")}.`;
      form.timestampFormat = value;
      return undefined;
    // It says how the gateway fills the server's message, and leaves no mark on the JSON.
    case "stringPadding":
      return undefined;
    default:
      return oneOf(key, KEYS);
  }
}

function followType(form: JsonForm, type: string, data: Item): string | undefined {
  const misfit = `An item of ${data.length} bytes cannot have that type.`;
  if (type === "boolean") {
    if (!isExact(data)) {
      if (![1, 2, 4, 8].includes(data.length)) return misfit;
      form.structure = binaryType(data.length, true).structure;
    }
    Object.assign(form, { notation: type, decimals: 0 });
  } else if (type === "timestamp" || type === "base64Binary" || type === "hexBinary") {
    if (type === "timestamp" && data.length !== 6 && data.length !== 8) return misfit;
    form.notation = type;
  } else {
    const structure = STRUCTURES.get(type);
    if (structure === undefined)
      return oneOf(type, ["boolean", "timestamp", "base64Binary", "hexBinary", ...STRUCTURES.keys()]);
    if (kindOf({ ...data, structure }) === UNKNOWN) return misfit;
    form.structure = structure;
  }
  return undefined;
}

function kindOf(item: Item): number {
  return new Slot("", item, []).kind;
}

function isExact(item: Item): boolean {
  return kindOf(item) >= BINARY && kindOf(item) <= BITS;
}

function oneOf(written: string, known: string[]): string {
  const meant = closest(written, known);
  return meant
    ? `Did you mean ${meant}?`
    : `The gateway may expect other JSON than is sent. Those understood are ${known.join(", ")}.`;
}
