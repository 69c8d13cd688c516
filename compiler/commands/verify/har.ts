// HAR 1.2, as the network panels of browsers save it.
import { headerOf } from "../../../runtime/request/headers.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import { type Answer, cookiesSetBy, foreignAnswerOf, typeOf } from "./answer.ts";
import { readUserFile, targetOf, type Visit } from "./visit.ts";

type Pairs = { name: string; value?: string }[];

export interface Entry {
  startedDateTime: string;
  request: {
    method: string;
    url: string;
    headers?: Pairs;
    postData?: { mimeType?: string; text?: string; params?: Pairs };
  };
  response: { status: number; headers?: Pairs; content?: { size?: number; text?: string; encoding?: string } };
}

/** These belong to the connection, or are made anew. */
const NOT_REPLAYED = /^(:.*|host|cookie|authorization|connection|content-length|accept-encoding)$/i;

/** The requests that got an answer, in the order that they were made. */
export function readHar(file: string): Entry[] {
  const refuse = (why: string) =>
    new UsageError(`${file} is not a HAR file: ${why}; save one from the Network panel of a browser`);
  const decoded = readUserFile(file);
  if (decoded.faults.length > 0) throw refuse("it is not UTF-8");
  let entries: Entry[] | undefined;
  try {
    entries = JSON.parse(decoded.file.text)?.log?.entries;
  } catch (error) {
    throw refuse((error as Error).message);
  }
  if (!Array.isArray(entries)) throw refuse("it has no log.entries");
  const broken = entries.findIndex((entry) => !isEntry(entry));
  if (broken >= 0) throw refuse(`entry ${broken + 1} is malformed`);
  return entries
    .filter(({ request, response }) => /^https?:/.test(request.url) && URL.canParse(request.url) && response.status > 0)
    .sort((a, b) => Date.parse(a.startedDateTime) - Date.parse(b.startedDateTime));
}

function isEntry(entry: Entry | undefined): boolean {
  const { request, response, startedDateTime = "" } = entry ?? {};
  const lists = [request?.headers, response?.headers, request?.postData?.params];
  const texts = [request?.postData?.text ?? "", response?.content?.text ?? "", request?.url, request?.method];
  return (
    Date.parse(startedDateTime) > 0 &&
    typeof response?.status === "number" &&
    texts.every((text) => typeof text === "string") &&
    lists.every((list) => !list || (Array.isArray(list) && list.every((pair) => typeof pair?.name === "string")))
  );
}

/** The old site's root: the address under which most of the recorded requests name one of the site's pages. */
export function findBase(entries: readonly Entry[], isPage: (path: string) => boolean): URL | undefined {
  const scores = new Map<string, number>();
  for (const { request } of entries) {
    const { origin, pathname } = new URL(request.url);
    for (const { index } of pathname.matchAll(/\//g)) {
      const path = pathname.slice(index);
      const base = origin + pathname.slice(0, index + 1);
      // Any server has a "/", so that says little.
      if (isPage(path)) scores.set(base, (scores.get(base) ?? 0) + (path === "/" ? 0.001 : 1));
    }
  }
  const [best] = [...scores].sort((a, b) => b[1] - a[1]);
  return best && new URL(best[0]);
}

/** The requests that were made under `base`. */
export function visitsOf(entries: readonly Entry[], base: URL, encoding: string | undefined): Visit[] {
  // Chrome leaves cookies out unless it is told otherwise.
  const lacksCookies = !entries.some(({ response }) => headerOf(flatten(response.headers), "set-cookie"));
  const given = new Set<string>();
  return entries.flatMap((entry): Visit[] => {
    const { method, url, headers = [], postData } = entry.request;
    const target = targetOf(new URL(url), base);
    if (target === undefined) return [];
    const sent = headers.flatMap(({ name, value = "" }) => (/^cookie$/i.test(name) ? value.split(/;\s*/) : []));
    const ownCookies = sent.filter((cookie) => !given.has(cookie));
    const answer = { ...answerIn(entry, encoding), lacksCookies };
    for (const cookie of cookiesSetBy(answer)) given.add(cookie.split(";")[0].trim());
    const replayed = flatten(headers.filter(({ name }) => !NOT_REPLAYED.test(name)));
    if (postData?.mimeType && !headerOf(replayed, "content-type")) replayed.push("Content-Type", postData.mimeType);
    const basic = /^basic\s+(\S+)/i.exec(headerOf(flatten(headers), "authorization") ?? "")?.[1];
    const user = basic && Buffer.from(basic, "base64").toString().split(":")[0];
    const time = Date.parse(entry.startedDateTime);
    const fields = postData?.params?.map(({ name, value = "" }): [string, string] => [name, value]);
    const form = postData && (postData.text || new URLSearchParams(fields).toString());
    return [{ target, form, recorded: { method, headers: replayed, ownCookies, user, time, answer } }];
  });
}

function answerIn({ request, response }: Entry, encoding: string | undefined): Answer {
  const { text, size, encoding: packing } = response.content ?? {};
  const body = Buffer.from(text ?? "", packing === "base64" ? "base64" : "utf8");
  // The browser had the page already, and some record it beside the 304.
  const status = response.status === 304 ? 200 : response.status;
  const reply = { status, headers: flatten(response.headers), body };
  const lacksBody = !text && (size !== 0 || response.status === 304 || request.method === "HEAD");
  // Text that is not packed was decoded by the browser.
  const isDecoded = packing !== "base64" && !typeOf(reply).isBinary;
  return { ...(isDecoded ? { ...reply, text: text ?? "" } : foreignAnswerOf(reply, encoding)), lacksBody };
}

function flatten(pairs: Pairs = []): string[] {
  return pairs.flatMap(({ name, value = "" }) => [name, String(value)]);
}
