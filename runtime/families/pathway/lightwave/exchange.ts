import type { Failure } from "../../servers/index.ts";
import { REFUSED } from "../../servers/index.ts";
import type { SiteContext } from "../../../support/settings.ts";
import { type PathsendError, SEND_ABORTED } from "../errors.ts";

export interface Gateway {
  name: string;
  url: string;
}

export interface HttpRequest {
  method: string;
  path: string;
  headers?: Record<string, string>;
  body?: string;
  /** Ends the whole exchange. */
  signal: AbortSignal;
}

export interface HttpReply {
  failure?: undefined;
  status: number;
  headers: Headers;
  body: string;
}

export type GatewayFailure = Failure & { error?: PathsendError };

/** Far more than the JSON of the longest message. */
const LONGEST_BODY = 2 ** 24;
const UNREACHED = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH|ERR_INVALID_URL)$|CERT/;

/** One request, never repeated or redirected. An answer of LightWave's own, rather than a server's, is a failure. */
export async function exchange(
  { env }: SiteContext,
  gateway: Gateway,
  request: HttpRequest,
): Promise<HttpReply | GatewayFailure> {
  if (env.ATP_REFUSE_OUTSIDE_IO) return REFUSED;
  const setting = (suffix: string): string =>
    String(env[`ATP_LIGHTWAVE_${gateway.name.toUpperCase()}_${suffix}`] ?? "");
  const { method, path, body, signal } = request;
  const headers = {
    Accept: "application/json",
    ...(body !== undefined && { "Content-Type": "application/json" }),
    ...(setting("AUTHORIZATION") && { Authorization: setting("AUTHORIZATION") }),
    ...request.headers,
  };
  try {
    const url = (setting("URL") || gateway.url).replace(/\/+$/, "") + path;
    const response = await fetch(url, { method, headers, body, signal, redirect: "manual" });
    const text = await readBody(response);
    return failureOf(response) ?? { status: response.status, headers: response.headers, body: text };
  } catch (error) {
    if (signal.aborted) return { failure: "timeout", reason: `the gateway ${gateway.name} gave no reply in time` };
    // The error's own message may quote the URL or a header, and so a password.
    const code = String((error as { cause?: { code?: unknown } }).cause?.code ?? "the exchange failed");
    const reason = `the gateway ${gateway.name}: ${error instanceof RangeError ? error.message : code}`;
    return UNREACHED.test(code) ? { failure: "start", reason, error: [902, 14] } : { failure: "broken", reason };
  }
}

async function readBody({ body }: Response): Promise<string> {
  const decoder = new TextDecoder();
  let text = "";
  for await (const chunk of body ?? []) {
    text += decoder.decode(chunk, { stream: true });
    if (text.length > LONGEST_BODY) throw new RangeError(`its reply is longer than ${LONGEST_BODY} characters`);
  }
  return text + decoder.decode();
}

/** Any status may be a server's mapped reply, so only the `lw-error` headers and a refused login mark a failure. */
function failureOf({ status, headers }: Response): GatewayFailure | undefined {
  const source = headers.get("lw-error-source");
  if (source === null && status !== 401) return undefined;
  const [code, subcode] = ["code", "subcode"].map((name) => Number(headers.get(`lw-error-${name}`)) || 0);
  const reason = `status ${status}, ${source ?? "HTTP"} error ${code}/${subcode}: ${headers.get("lw-error-message") ?? ""}`;
  if (source === "pathway" && code !== 0) {
    // 233 is what SERVERCLASS_SEND_ itself returns for every Pathsend error.
    const error: PathsendError = code === 233 && subcode !== 0 ? [subcode, 0] : [code, subcode];
    return { failure: [233, 903, 904, 918].includes(error[0]) ? "broken" : "start", reason, error };
  }
  if (source === "nsk") return { failure: "broken", reason, error: [SEND_ABORTED, code] };
  if (status === 401 || status === 403) return { failure: "start", reason, error: [902, 48] };
  if (status === 404 || status === 405) return { failure: "start", reason, error: [914, 0] };
  return { failure: status >= 400 && status < 500 ? "start" : "broken", reason, error: [903, 0] };
}
