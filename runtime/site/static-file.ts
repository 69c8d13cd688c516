import { toHeaders } from "../request/headers.ts";
import { chooseCoding, type Coding, CODING_SUFFIXES } from "./codings.ts";
import type { FileRoute } from "./router.ts";

/** Bytes of a static file, or of its compressed copy, from `start` to before `end`. */
export interface FilePart {
  /** From the site's root. */
  name: string;
  start: number;
  end: number;
}

/** Gives the bytes of a whole file, by its name from the site's root. */
export type FileOpener = (name: string) => Promise<ReadableStream<Uint8Array>>;

export interface FileAnswer {
  status: number;
  headers: string[];
  /** Absent if there is no body to send. */
  part?: FilePart;
}

type HeaderReader = (name: string) => string | null | undefined;

/**
 * A build holds no dates, so that the same site gives the same bytes. Its files cannot change while it is served,
 * so they go by the time at which the first was asked for.
 */
let servedSince: number | undefined;

export async function fileResponse(route: FileRoute, request: Request, openFile: FileOpener): Promise<Response> {
  // Cloudflare puts its own list in the header, and keeps the visitor's here.
  const { cf } = request as { cf?: { clientAcceptEncoding?: string } };
  const header: HeaderReader = (name) =>
    cf && name === "accept-encoding" ? cf.clientAcceptEncoding : request.headers.get(name);
  const { status, headers, part } = answerForFile(route, request.method, header);
  const init = {
    status,
    headers: toHeaders(headers),
    encodeBody: headers.includes("Content-Encoding") ? "manual" : "automatic",
  };
  if (!part) return new Response(null, init);
  const whole = await openFile(part.name);
  const body = status === 206 ? whole.pipeThrough(slicer(part)) : whole;
  // workerd sends a Content-Length only for a stream whose length it knows.
  const isWorker = typeof FixedLengthStream !== "undefined";
  return new Response(isWorker ? body.pipeThrough(new FixedLengthStream(part.end - part.start)) : body, init);
}

declare const FixedLengthStream: new (length: number) => TransformStream<Uint8Array, Uint8Array>;

/** A Worker's assets come whole, whatever range is asked for. */
function slicer({ start, end }: FilePart): TransformStream<Uint8Array, Uint8Array> {
  let at = 0;
  return new TransformStream({
    transform(chunk, controller) {
      if (at + chunk.length > start) controller.enqueue(chunk.subarray(Math.max(0, start - at), end - at));
      if ((at += chunk.length) >= end) controller.terminate();
    },
  });
}

/** Follows RFC 9110 on conditions and ranges. A range is cut to `mostBytes`, and a client then asks for the rest. */
export function answerForFile(
  { name, file }: FileRoute,
  method: string,
  header: HeaderReader,
  mostBytes = Infinity,
): FileAnswer {
  const modified = Math.floor((file.modified ?? (servedSince ??= Date.now())) / 1000) * 1000;
  const date = new Date(modified).toUTCString();
  const ifRange = header("if-range");
  const isRanged = method === "GET" && (!ifRange || ifRange === file.etag || ifRange === date);
  const range = isRanged ? readRange(header("range") ?? "", file.size) : undefined;
  const offered = Object.keys(file.compressed ?? {}) as Coding[];
  const coding = range ? undefined : chooseCoding(header("accept-encoding"), offered);
  const etag = coding ? `${file.etag.slice(0, -1)}-${coding}"` : file.etag;
  const headers = ["ETag", etag, "Last-Modified", date, "Cache-Control", file.cacheControl ?? "no-cache"];
  if (offered.length > 0) headers.push("Vary", "Accept-Encoding");

  const [ifMatch, ifNoneMatch] = [header("if-match"), header("if-none-match")];
  const dateIn = (field: string): number => Date.parse(header(field) ?? "");
  if (ifMatch ? !hasTag(ifMatch, file.etag) : modified > dateIn("if-unmodified-since"))
    return { status: 412, headers: ["Content-Length", "0"] };
  if (ifNoneMatch ? hasTag(ifNoneMatch.replaceAll("W/", ""), file.etag) : modified <= dateIn("if-modified-since"))
    return { status: 304, headers };
  if (range && range[0] >= range[1])
    return { status: 416, headers: ["Content-Range", `bytes */${file.size}`, "Content-Length", "0"] };

  const start = range?.[0] ?? 0;
  const end = range ? Math.min(range[1], start + mostBytes) : coding ? file.compressed![coding]! : file.size;
  headers.push("Content-Type", file.type, "Content-Length", String(end - start));
  headers.push("Accept-Ranges", "bytes", "X-Content-Type-Options", "nosniff");
  if (range) headers.push("Content-Range", `bytes ${start}-${end - 1}/${file.size}`);
  if (coding) headers.push("Content-Encoding", coding);
  const part = { name: coding ? name + CODING_SUFFIXES[coding] : name, start, end };
  return { status: range ? 206 : 200, headers, part: method === "GET" && end > start ? part : undefined };
}

/** The tag of a compressed copy counts too: the file is the same. */
function hasTag(list: string, etag: string): boolean {
  return list.split(",").some((tag) => [etag, "*"].includes(tag.trim().replace(/-(br|gzip)"$/, '"')));
}

/** Undefined for several ranges or a malformed one, which get the whole file. Empty if it lies outside the file. */
function readRange(text: string, size: number): [start: number, end: number] | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(text) ?? [];
  if (!first) return last ? [Math.max(0, size - Number(last)), size] : undefined;
  if (last && Number(last) < Number(first)) return undefined;
  return [Number(first), last ? Math.min(Number(last) + 1, size) : size];
}
