import {
  authorityOf,
  type ExchangeLimits,
  type HttpReply,
  type HttpRequest,
  type Origin,
  readBody,
} from "./exchange.ts";
import { type Fault, fault, faultOf, isFault } from "./faults.ts";
import { startPeerTimer } from "./timer.ts";

/** One request by `fetch`, for a Worker: its sockets may not reach the web servers that Cloudflare itself fronts. */
export async function exchangeByFetch(
  origin: Origin,
  { method, target, headers, body }: HttpRequest,
  { timeout, responseBytes }: ExchangeLimits,
  ended: AbortSignal,
): Promise<HttpReply | Fault> {
  const silence = new AbortController();
  const timer = startPeerTimer(timeout, () => silence.abort());
  const progress = (): void => timer?.refresh();
  let response: Response | undefined;
  try {
    response = await fetch(`${origin.isSecure ? "https" : "http"}://${authorityOf(origin)}${target}`, {
      method,
      headers,
      body: body as Uint8Array<ArrayBuffer> | undefined,
      redirect: "manual",
      signal: AbortSignal.any([ended, silence.signal]),
    });
    progress();
    const bytes = await readBody(response.body ?? [], responseBytes, progress);
    const { status, statusText } = response;
    return isFault(bytes) ? bytes : { status, statusText, headers: [...response.headers], body: bytes };
  } catch (error) {
    return silence.signal.aborted ? fault("ETIMEDOUT") : faultOf(error, response ? "ECONNRESET" : "ECONNREFUSED");
  } finally {
    timer?.clear();
  }
}
