// A body is whole in memory by now, so this needs none of a library's streaming. Those that run on every host are a third
// of a small Worker, and read neither a folded header, nor a name that ends in a backslash, nor one that is not UTF-8.
import { charsetOf, type Decode, decodeLatin1, decodeText, decoderFor, percentDecode } from "./decode-text.ts";
import type { Upload } from "./incoming.ts";
import { isOldForm } from "./old-forms.ts";

export type MultipartReader = typeof readMultipart;

type Field = [name: string, value: string | Upload];

type Part = [head: Uint8Array, content: Uint8Array];

const DASH = 0x2d;
const MOST_HEAD_BYTES = 8192;

/** The fields of a `multipart/form-data` body (RFC 7578), of which there may be `most`. `usual` is as `Incoming.encoding`. */
export function readMultipart(
  body: Uint8Array,
  contentType: string,
  most: number,
  usual?: string,
): Field[] | "malformed" | "too many" {
  const boundary = parametersOf(contentType).get("boundary");
  if (!boundary) return "malformed";
  const delimiter = new TextEncoder().encode(`\r\n--${boundary}`);
  const blankLine = Uint8Array.of(13, 10, 13, 10);
  const parts: Part[] = [];
  // The first delimiter needs no line end before it.
  let at = startsAt(body, delimiter.subarray(2), 0) ? -2 : find(body, delimiter, 0);
  while (at !== -1) {
    const start = at + delimiter.length;
    if (body[start] === DASH && body[start + 1] === DASH) {
      const decode = chooseDecoder(parts, charsetOf(contentType), usual);
      return parts.map((part) => toField(part, decode)).filter((field) => field !== undefined);
    }
    if (parts.length === most) return "too many";
    at = find(body, delimiter, start);
    const headEnd = find(body.subarray(0, Math.min(at + 2, start + MOST_HEAD_BYTES)), blankLine, start);
    if (headEnd < 0) break;
    parts.push([body.subarray(start, headEnd), body.subarray(headEnd + blankLine.length, at)]);
  }
  return "malformed";
}

function chooseDecoder(parts: Part[], declared?: string, usual?: string): Decode {
  const named = parts.find(([head]) => /[;\s]name="?_charset_\b/i.test(decodeLatin1(head)));
  return (
    decoderFor(named ? decodeText(named[1]) : (declared ?? (usual && isOldForm(parts) ? usual : undefined))) ??
    decodeText
  );
}

function toField([headBytes, bytes]: Part, decode: Decode): Field | undefined {
  // A header may be folded over several lines.
  const head = decode(headBytes).replace(/\r\n[ \t]+/g, " ");
  const parameters = parametersOf(/\ncontent-disposition:(.*)/i.exec(head)?.[1] ?? "");
  const name = parameters.get("name");
  const encoded = parameters.get("filename*");
  const path = encoded ? percentDecode(encoded.replace(/^[^']*'[^']*'/, "")) : parameters.get("filename");
  if (name === undefined) return undefined;
  const [, type = "application/octet-stream", more] = /\ncontent-type:[ \t]*([^\s;]+)(.*)/i.exec(head) ?? [];
  const own = charsetOf(more);
  if (path === undefined) return [name, (own ? (decoderFor(own) ?? decodeText) : decode)(bytes)];
  // Old browsers send the whole path. The bytes are copied, as a view would bring the whole body to another thread.
  return [name, { filename: path.split(/[/\\]/).pop()!, type, bytes: new Uint8Array(bytes) }];
}

/** A quoted value ends at the quote that the next parameter, or nothing, follows. */
const PARAMETER = /;\s*([\w*]+)=(?:"(.*?)(?:"(?=[\s;]*$|\s*;\s*[\w*-]+=)|$)|([^\s;]*))/g;

/** Browsers write a quote as `%22` and leave a backslash as it is, at the end too; some programs write `\"`. */
function parametersOf(header: string): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const [, name, quoted, bare] of header.matchAll(PARAMETER))
    parameters.set(name.toLowerCase(), bare ?? quoted.replaceAll('\\"', '"').replace(/%22|%0D|%0A/g, unescape));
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
