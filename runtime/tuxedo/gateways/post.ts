import { readBody } from "../../network/exchange.ts";
import { isFault } from "../../network/faults.ts";
import { startTimer } from "../../network/timer.ts";
import { decodeLatin1, decodeText } from "../../request/decode-text.ts";
import type { SiteContext } from "../../settings.ts";
import type { CallErrorName } from "../errors.ts";
import { readObject } from "./json.ts";

export interface Gateway {
  name: string;
  url: string;
  /** The path of restincl's transaction handler. */
  transactionPath?: string;
}

export interface Posted {
  error?: undefined;
  status: number;
  headers: Headers;
  /** Undefined if the body is no JSON object. */
  json: Record<string, unknown> | undefined;
  isEmpty: boolean;
}

export interface NotPosted {
  error: CallErrorName;
  reason: string;
}

const LONGEST_REPLY = 2 ** 25;

/** One POST, never repeated or redirected. `timeout`, in milliseconds, covers the whole exchange. */
export async function post(
  { env }: SiteContext,
  gateway: Gateway,
  request: { path: string; body: string; timeout: number; headers?: Record<string, string> },
): Promise<Posted | NotPosted> {
  if (env.ATP_REFUSE_OUTSIDE_IO) return { error: "TPEPERM", reason: "outside I/O is refused (ATP_REFUSE_OUTSIDE_IO)" };
  const base = String(env[`ATP_TUXEDO_${gateway.name.toUpperCase()}_URL`] ?? gateway.url).replace(/\/+$/, "");
  const silence = new AbortController();
  const timer = startTimer(request.timeout / 10, () => silence.abort());
  try {
    const response = await fetch(base + request.path, {
      method: "POST",
      headers: { "Content-Type": "application/json", ...loginOf(env), ...request.headers },
      body: request.body,
      redirect: "manual",
      signal: silence.signal,
    });
    const bytes = await readBody(response.body ?? [], LONGEST_REPLY, () => {});
    if (isFault(bytes)) return { error: "TPESYSTEM", reason: `the reply is longer than ${LONGEST_REPLY} bytes` };
    const text = decodeText(bytes).trim();
    return { status: response.status, headers: response.headers, json: readObject(text), isEmpty: text === "" };
  } catch (error) {
    if (silence.signal.aborted)
      return { error: "TPETIME", reason: `the gateway gave no reply in ${request.timeout} ms` };
    // The error's own message may quote the URL, password and all.
    const cause = (error as { cause?: Error }).cause?.message ?? "the request failed; check its URL";
    return { error: "TPESYSTEM", reason: `the gateway ${gateway.name}: ${cause}` };
  } finally {
    clearTimeout(timer);
  }
}

/** restincl's statuses in its `http` style of errors. Where several errors share one, the most general stands. */
export function errorOfStatus(status: number): CallErrorName | undefined {
  if (status >= 200 && status < 300) return undefined;
  const errors: Record<number, CallErrorName> = {
    400: "TPEINVAL",
    401: "TPEPERM",
    403: "TPEPERM",
    404: "TPENOENT",
    413: "TPELIMIT",
    502: "TPESVCERR",
    504: "TPETIME",
  };
  return errors[status] ?? "TPESYSTEM";
}

/** Who the site is comes from the host's environment. ATP also took it from the request, and so from any visitor. */
function loginOf(env: SiteContext["env"]): Record<string, string> {
  const { TUXEDO_TPINIT_USRNAME: user, TUXEDO_TPINIT_DATA: data, TUXEDO_TPINIT_PASSWD: password } = env;
  if (!user) return {};
  const login = new TextEncoder().encode(`${String(user)}:${String(data ?? password ?? "")}`);
  return { Authorization: `Basic ${btoa(decodeLatin1(login))}` };
}
