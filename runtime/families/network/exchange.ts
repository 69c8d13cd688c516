import type { Address } from "./allow-hosts.ts";
import { type Fault, fault } from "./faults.ts";

export interface Origin extends Address {
  isSecure: boolean;
}

export interface HttpRequest {
  method: "GET" | "POST";
  /** The path and query, percent-encoded. */
  target: string;
  headers: [name: string, value: string][];
  body?: Uint8Array;
}

export interface HttpReply {
  status: number;
  statusText: string;
  headers: [name: string, value: string][];
  body: Uint8Array;
}

export interface ExchangeLimits {
  /** The longest silence of the server, in hundredths of a second. */
  timeout: number;
  responseBytes: number;
}

/** The origin as a `Host` header has it. */
export function authorityOf({ host, port, isSecure }: Origin): string {
  return port === (isSecure ? 443 : 80) ? host : `${host}:${port}`;
}

export function tooLong(limit: number): Fault {
  return fault("EMSGSIZE", `the reply is longer than ${limit} bytes (network.responseBytes)`);
}

/** Gathers a body, calling `progress` for each piece. Gives up as soon as it passes the limit. */
export async function readBody(
  pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  limit: number,
  progress: () => void,
): Promise<Uint8Array | Fault> {
  const all: Uint8Array[] = [];
  let length = 0;
  for await (const piece of pieces) {
    length += piece.length;
    if (length > limit) return tooLong(limit);
    all.push(piece);
    progress();
  }
  const body = new Uint8Array(length);
  all.reduce((at, piece) => (body.set(piece, at), at + piece.length), 0);
  return body;
}
