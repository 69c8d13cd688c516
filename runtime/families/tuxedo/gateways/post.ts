import { readBody } from "../../network/exchange.ts";
import { isFault } from "../../network/faults.ts";
import { startTimer } from "../../network/timer.ts";
import { decodeLatin1, decodeText } from "../../../request/decode-text.ts";
import type { SiteContext } from "../../../support/settings.ts";
import type { CallErrorName } from "../errors.ts";
import { bytesOf } from "../server.ts";
import { readJson } from "./json.ts";

export interface Gateway {
  name: string;
  url: string;
  /** The path of restincl's transaction handler. */
  transactionPath?: string;
}

/** What the site's configuration says of one service behind a gateway. */
export interface Route {
  path: string;
  method?: "GET" | "POST" | "PUT" | "DELETE";
  replyView?: string;
  /** The key or member by which a reply tells of a failure, where the gateway's own configuration names it. */
  errorField?: string;
  /** The field whose name SALT leaves out under `jsonTopLevelArray`. */
  arrayField?: string;
}

export interface Posted {
  error?: undefined;
  status: number;
  headers: Headers;
  text: string;
  /** Undefined if the body is no JSON. */
  json: unknown;
}

export interface NotPosted {
  error: CallErrorName;
  reason: string;
}

const LONGEST_REPLY = 2 ** 25;

/** One request, by default a POST, never repeated or redirected. `timeout`, in milliseconds, covers the whole exchange. */
export async function post(
  { env }: SiteContext,
  gateway: Gateway,
  request: { path: string; method?: string; body?: string; timeout: number; headers?: Record<string, string> },
): Promise<Posted | NotPosted> {
  if (env.ATP_REFUSE_OUTSIDE_IO) return { error: "TPEPERM", reason: "outside I/O is refused (ATP_REFUSE_OUTSIDE_IO)" };
  const base = String(env[`ATP_TUXEDO_${gateway.name.toUpperCase()}_URL`] ?? gateway.url).replace(/\/+$/, "");
  const silence = new AbortController();
  const timer = startTimer(request.timeout / 10, () => silence.abort());
  try {
    const response = await fetch(base + request.path, {
      method: request.method ?? "POST",
      headers: { "Content-Type": "application/json", ...loginOf(env), ...request.headers },
      body: request.body,
      redirect: "manual",
      signal: silence.signal,
    });
    const bytes = await readBody(response.body ?? [], LONGEST_REPLY, () => {});
    if (isFault(bytes)) return { error: "TPESYSTEM", reason: `the reply is longer than ${LONGEST_REPLY} bytes` };
    const text = decodeReply(bytes).trim();
    return { status: response.status, headers: response.headers, text, json: readJson(text) };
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

/** A `char` is written as its one byte, which need not be UTF-8, amid strings that are. */
function decodeReply(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const decodeRun = (run: string): string => (run[0] === '"' ? run : decodeText(bytesOf(run)));
    return decodeLatin1(bytes).replace(/"[\x80-\xff]"|[\x80-\xff]+/g, decodeRun);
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
