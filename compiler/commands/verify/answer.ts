import { isUtf8 } from "node:buffer";
import { readContentType } from "../../../runtime/output/content-type.ts";
import { headerOf } from "../../../runtime/request/headers.ts";
import type { Reply } from "../../../runtime/support/reply.ts";
import { decodeFile, encodingNamed } from "../../site/decode.ts";
import type { Trace } from "./trace.ts";

/** What one side said to a request. */
export interface Answer extends Reply {
  /** The body as a browser decodes it. Bytes that are no text are a character each. */
  text: string;
  /** A recording may leave these out. */
  lacksBody?: boolean;
  lacksCookies?: boolean;
  trace?: Trace;
}

/** For one of our own replies, which are UTF-8 unless they are binary. */
export function answerOf(reply: Reply): Answer {
  return { ...reply, text: Buffer.from(reply.body).toString(isUtf8(reply.body) ? "utf8" : "latin1") };
}

/** For a reply of the old site. `encoding` is that of its files, if the configuration names one. */
export function foreignAnswerOf(reply: Reply, encoding: string | undefined): Answer {
  if (typeOf(reply).isBinary) return answerOf(reply);
  const label = /charset\s*=\s*["']?([\w:.-]+)/i.exec(headerOf(reply.headers, "content-type") ?? "")?.[1];
  return { ...reply, text: decodeFile("", reply.body, (label && encodingNamed(label)) || encoding).file.text };
}

export function typeOf({ headers }: Reply): ReturnType<typeof readContentType> {
  return readContentType(headerOf(headers, "content-type") ?? "");
}

/** Where a reply sends the browser, if it does. */
export function redirectOf({ status, headers }: Reply): string | undefined {
  return status >= 300 && status < 400 ? headerOf(headers, "location") : undefined;
}

/** A recording joins the cookies of one answer with line ends. */
export function cookiesSetBy({ headers }: Reply): string[] {
  return headers.flatMap((name, i) => (i % 2 === 0 && /^set-cookie$/i.test(name) ? headers[i + 1].split("\n") : []));
}

export function nameOfCookie(cookie: string): string {
  return cookie.split(/[=;]/)[0].trim();
}
