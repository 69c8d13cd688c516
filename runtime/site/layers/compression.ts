import { after, type Awaitable } from "../../support/awaitable.ts";
import type { Reply } from "../../support/reply.ts";
import { headerOf } from "../../request/headers.ts";
import { chooseCoding, isCompressible } from "../codings.ts";
import { answer, isBodiless, type ServedSite } from "../served-site.ts";

/** A shorter body fits one packet as it is. */
const LEAST_BYTES = 1024;
/** A longer one is compressed on another thread, while other requests are answered. */
const MOST_BYTES_AT_ONCE = 65_536;
/** Brotli's default takes a hundred times as long. */
const BROTLI_QUALITY = 4;

/** `compress`, for what pages write. */
export function withCompression(site: ServedSite): ServedSite {
  // Cloudflare compresses them by itself.
  if (site.platform === "workers") return site;
  return {
    ...site,
    answer: (target, incoming) =>
      after(answer(site, target, incoming), (reply) => compress(reply, headerOf(incoming.headers, "accept-encoding"))),
  };
}

function compress(reply: Reply, accepted: string | undefined): Awaitable<Reply> {
  if (!isWorthCompressing(reply)) return reply;
  const varied = { ...reply, headers: [...reply.headers, "Vary", "Accept-Encoding"] };
  const coding = chooseCoding(accepted, ["br", "gzip"]);
  if (!coding) return varied;
  const finish = (body: Uint8Array): Reply => {
    reply.lender?.release();
    // A strong tag stands for the exact bytes.
    const headers = varied.headers.map((text, i, list) =>
      i % 2 === 1 && /^etag$/i.test(list[i - 1]) ? text.replace(/^"/, 'W/"') : text,
    );
    return { ...reply, headers: [...headers, "Content-Encoding", coding], body, lender: undefined };
  };
  const zlib = process.getBuiltinModule("node:zlib");
  const options = { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: BROTLI_QUALITY } };
  const { body } = reply;
  if (body.length <= MOST_BYTES_AT_ONCE)
    return finish(coding === "br" ? zlib.brotliCompressSync(body, options) : zlib.gzipSync(body));
  return new Promise((resolve) => {
    const done = (error: Error | null, result: Uint8Array): void => resolve(error ? varied : finish(result));
    if (coding === "br") zlib.brotliCompress(body, options, done);
    else zlib.gzip(body, done);
  });
}

function isWorthCompressing({ status, headers, body }: Reply): boolean {
  if (body.length < LEAST_BYTES || status === 206 || isBodiless(status)) return false;
  if (headerOf(headers, "content-encoding") || /no-transform/i.test(headerOf(headers, "cache-control") ?? ""))
    return false;
  return isCompressible(headerOf(headers, "content-type") ?? "");
}
