import { type HttpReply, tooLong } from "./exchange.ts";
import { type Fault, fault } from "./faults.ts";

/** Undoes the reply's `Content-Encoding`, as `fetch` does on a Worker. The limit holds for what comes out. */
export async function decompress(reply: HttpReply, limit: number): Promise<HttpReply | Fault> {
  const codings = reply.headers
    .filter(([name]) => name.toLowerCase() === "content-encoding")
    .flatMap(([, value]) => value.toLowerCase().split(","));
  let { body } = reply;
  for (const coding of codings.map((each) => each.trim()).reverse()) {
    if (coding === "identity") continue;
    const decode = body.length > 0 && decoderOf(coding, body);
    // Old servers put a charset or "8bit" in this header.
    if (!decode) break;
    try {
      const decoded = await process.getBuiltinModule("node:util").promisify(decode)(body, { maxOutputLength: limit });
      body = new Uint8Array(decoded);
    } catch (error) {
      const isTooLong = (error as { code?: string }).code === "ERR_BUFFER_TOO_LARGE";
      return isTooLong ? tooLong(limit) : fault("EIO", `the reply is not in ${coding}, as its header says`);
    }
  }
  return { ...reply, body };
}

type Decoder = (body: Uint8Array, options: object, done: (error: Error | null, result: Uint8Array) => void) => void;

function decoderOf(coding: string, body: Uint8Array): Decoder | undefined {
  const zlib = process.getBuiltinModule("node:zlib");
  if (coding === "gzip" || coding === "x-gzip") return zlib.gunzip;
  // Some servers leave off zlib's header, whose low four bits are 8.
  if (coding === "deflate") return (body[0] & 15) === 8 ? zlib.inflate : zlib.inflateRaw;
  return coding === "br" ? zlib.brotliDecompress : undefined;
}
