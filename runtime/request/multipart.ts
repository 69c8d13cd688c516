// A body is whole in memory by now, so this needs none of the streaming that makes a library half of a small Worker.
import { decodeText, percentDecode } from "./decode-text.ts";
import type { Upload } from "./incoming.ts";

export type MultipartReader = typeof readMultipart;

type Field = [name: string, value: string | Upload];

const DASH = 0x2d;
const MOST_HEAD_BYTES = 8192;

/** The fields of a `multipart/form-data` body (RFC 7578), of which there may be `most`. */
export function readMultipart(body: Uint8Array, contentType: string, most: number): Field[] | "malformed" | "too many" {
  const boundary = parametersOf(contentType).get("boundary");
  if (!boundary) return "malformed";
  const delimiter = new TextEncoder().encode(`\r\n--${boundary}`);
  const blankLine = Uint8Array.of(13, 10, 13, 10);
  const fields: Field[] = [];
  // The first delimiter needs no line end before it.
  let at = startsAt(body, delimiter.subarray(2), 0) ? -2 : find(body, delimiter, 0);
  for (let parts = 0; at !== -1; parts++) {
    const start = at + delimiter.length;
    if (body[start] === DASH && body[start + 1] === DASH) return fields;
    if (parts === most) return "too many";
    at = find(body, delimiter, start);
    const headEnd = find(body.subarray(0, Math.min(at + 2, start + MOST_HEAD_BYTES)), blankLine, start);
    if (headEnd < 0) break;
    const head = decodeText(body.subarray(start, headEnd));
    const field = toField(head, body.subarray(headEnd + blankLine.length, at));
    if (field) fields.push(field);
  }
  return "malformed";
}

function toField(head: string, bytes: Uint8Array): Field | undefined {
  const parameters = parametersOf(/\ncontent-disposition:(.*)/i.exec(head)?.[1] ?? "");
  const name = parameters.get("name");
  const encoded = parameters.get("filename*");
  const path = encoded ? percentDecode(encoded.replace(/^[^']*'[^']*'/, "")) : parameters.get("filename");
  if (name === undefined) return undefined;
  if (path === undefined) return [name, decodeText(bytes)];
  const type = /\ncontent-type:[ \t]*([^\s;]+)/i.exec(head)?.[1] ?? "application/octet-stream";
  // Old browsers send the whole path. The bytes are copied, as a view would bring the whole body to another thread.
  return [name, { filename: path.split(/[/\\]/).pop()!, type, bytes: new Uint8Array(bytes) }];
}

/** Browsers write a quote as `%22` and leave a backslash as it is; some programs write `\"`. */
function parametersOf(header: string): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const [, name, quoted, bare] of header.matchAll(/;\s*([\w*]+)=(?:"((?:\\"|[^"])*)"|([^\s;]*))/g)) {
    parameters.set(name.toLowerCase(), bare ?? quoted.replace(/\\"|%22/g, '"'));
  }
  return parameters;
}

function find(body: Uint8Array, text: Uint8Array, from: number): number {
  let at = body.indexOf(text[0], from);
  while (at >= 0 && !startsAt(body, text, at)) at = body.indexOf(text[0], at + 1);
  return at;
}

function startsAt(body: Uint8Array, text: Uint8Array, at: number): boolean {
  return text.every((byte, i) => body[at + i] === byte);
}
