import { decodeLatin1, decodeText } from "../../request/decode-text.ts";
import { convert, emptyValue, type OnLoss } from "./convert.ts";
import { fmlError, isError, type TuxedoError } from "./errors.ts";
import { fieldId, fitsFml16, isEmbedding } from "./field-types.ts";
import type { Entry, Message } from "./message.ts";
import type { Catalogue, Item, RawReply } from "./server.ts";
import { viewToFields } from "./view.ts";

/** A reply as a buffer. What a page cannot name or use is logged and left out: the service has done its work. */
export function readReply(
  raw: RawReply,
  request: Message,
  { fields, views }: Catalogue,
  onLoss: OnLoss,
  log: (line: string) => void,
): Message | TuxedoError {
  const view = views.get(raw.view);
  if (raw.view && !view) return fmlError("FBADVIEW", `no view file has a view ${raw.view}`);
  const typed = <T extends Omit<Item, "values">>(find: (name: string) => T | undefined) => {
    const items: (T & Item)[] = [];
    for (const [name, given] of Object.entries(raw.values)) {
      if (given === undefined || given === null) continue;
      const target = find(name);
      if (!target)
        log(`the reply's ${JSON.stringify(name)} is in ${view ? `no member of ${view.name}` : "no field table"}`);
      if (!target) continue;
      if (isEmbedding(target.type)) {
        log(`the reply's ${name} is left out, since a page cannot use the type ${target.type}`);
        continue;
      }
      const values = (Array.isArray(given) ? given : [given]).map((value) => readValue(value, target, raw, onLoss));
      const failure = values.find(isError);
      if (failure) return failure;
      if (values.length > 0) items.push({ ...target, values: values as string[] });
    }
    return items;
  };

  let entries: Entry[] | TuxedoError;
  if (view) {
    const items = typed((name) => view.members.find((member) => member.name === name));
    entries = isError(items) ? items : viewToFields(view, items, onLoss);
  } else entries = typed((name) => request.entries.find((entry) => entry.name === name) ?? fields.get(name));
  if (isError(entries)) return entries;
  const fmlType = entries.every(fitsFml16) ? (raw.fmlType ?? request.fmlType) : "fml32";
  return { fmlType, view: raw.view, entries: entries.sort((a, b) => fieldId(a) - fieldId(b)) };
}

function readValue(value: unknown, item: Omit<Item, "values">, raw: RawReply, onLoss: OnLoss): string | TuxedoError {
  const { name, type } = item;
  if (raw.hasGaps && (value === undefined || value === null)) return emptyValue(type);
  if (value instanceof Uint8Array) {
    return convert(type === "carray" || type === "char" ? decodeLatin1(value) : decodeText(value), name, type, onLoss);
  }
  if (typeof value === "boolean") return convert(String(Number(value)), name, type, onLoss);
  if (!/^(string|number|bigint)$/.test(typeof value)) return fmlError("FTYPERR", `${name} holds no single value`);
  try {
    return convert(type === "carray" && raw.isBase64 ? atob(String(value)) : String(value), name, type, onLoss);
  } catch {
    return fmlError("FTYPERR", `${name} is not base64`);
  }
}
