import { AtpBlob } from "./blob.ts";
import { decodeText, percentDecode } from "./decode-text.ts";
import { headerOf } from "./headers.ts";
import type { Incoming } from "./incoming.ts";

export type Fields = Map<string, string | AtpBlob>;

/** The query's fields and then the form's, so that the form beats the query and the last of a name wins. */
export function readFields(incoming: Incoming): Fields {
  const fields: Fields = new Map();
  addEncoded(incoming.query, fields);
  if (hasEncodedForm(incoming)) addEncoded(decodeText(incoming.body), fields);
  for (const [name, value] of incoming.fields ?? []) {
    fields.set(name, typeof value === "string" ? value : new AtpBlob(value));
  }
  return fields;
}

export function hasEncodedForm({ body, headers }: Incoming): boolean {
  return (
    body.length > 0 && /^application\/x-www-form-urlencoded\s*(;|$)/i.test(headerOf(headers, "content-type") ?? "")
  );
}

function addEncoded(text: string, fields: Fields): void {
  for (const pair of text.replaceAll("+", " ").split("&")) {
    const equals = pair.indexOf("=");
    if (equals >= 0) fields.set(percentDecode(pair.slice(0, equals)), percentDecode(pair.slice(equals + 1)));
    else if (pair) fields.set(percentDecode(pair), "");
  }
}
