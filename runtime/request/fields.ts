import { AtpBlob } from "./blob.ts";
import {
  charsetOf,
  type Decode,
  decodeLatin1,
  decodeText,
  decoderFor,
  encodeLatin1,
  percentDecode,
} from "./decode-text.ts";
import { headerOf } from "./headers.ts";
import type { Incoming } from "./incoming.ts";
import { isOldForm } from "./old-forms.ts";

export type Field = [name: string, value: string | AtpBlob];

/** The query's fields and then the form's, so that the form beats the query and the last of a name wins. */
export function readFields(incoming: Incoming): Field[] {
  const { query, body, headers, encoding } = incoming;
  const fields: Field[] = [];
  addEncoded(query, fields, chooseDecoder(query, undefined, encoding));
  if (hasEncodedForm(incoming)) {
    const text = decodeText(body);
    const declared = charsetOf(headerOf(headers, "content-type"));
    const decode = chooseDecoder(encoding ? decodeLatin1(body) : text, declared, encoding);
    addEncoded(decode ? decodeLatin1(body) : text, fields, decode);
  }
  for (const [name, value] of incoming.fields ?? [])
    fields.push([name, typeof value === "string" ? value : new AtpBlob(value)]);
  return fields;
}

export function hasEncodedForm({ body, headers }: Incoming): boolean {
  return (
    body.length > 0 && /^application\/x-www-form-urlencoded\s*(;|$)/i.test(headerOf(headers, "content-type") ?? "")
  );
}

function chooseDecoder(text: string, declared?: string, usual?: string): Decode | undefined {
  const named = declared ?? /(?:^|&)_charset_=([\w-]+)/i.exec(text)?.[1];
  return decoderFor(named ?? (usual && isOldForm(text) ? usual : undefined));
}

function addEncoded(text: string, fields: Field[], decode: Decode | undefined): void {
  // Each value is decoded whole: in Shift_JIS, `%83A` is one character.
  const read = decode
    ? (part: string): string =>
        part
          .split(/(%u[\da-f]{4})/i)
          .map((piece, i) => (i % 2 ? unescape(piece) : decode(encodeLatin1(unescape(piece)))))
          .join("")
    : percentDecode;
  for (const pair of text.replaceAll("+", " ").split("&")) {
    const equals = pair.indexOf("=");
    if (equals >= 0) fields.push([read(pair.slice(0, equals)), read(pair.slice(equals + 1))]);
    else if (pair) fields.push([read(pair), ""]);
  }
}
