import { HTML, readContentType } from "../output/content-type.ts";
import type { Output } from "../output/output.ts";
import { percentEncode } from "../output/percent-encode.ts";
import { toSingleBytes } from "../output/single-byte.ts";
import { toHeaderText } from "./header-text.ts";

export type Header = readonly [name: string, value: string];

export interface CookieOptions {
  path?: string;
  domain?: string;
  /** Seconds. */
  maxAge?: number;
  expires?: Date | string | number;
  secure?: boolean;
  httpOnly?: boolean;
  sameSite?: string;
}

export const HTML_HEADERS: readonly string[] = ["Content-Type", "text/html; charset=utf-8"];

/** A byte that UTF-8 never has. */
const CLEARED = 0xff;

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
/** These describe the connection, and only the host can get them right. */
const HOST_HEADERS = /^(content-length|transfer-encoding|connection|keep-alive)$/;

/**
 * `atp.response`: the status and headers of the page. They may be set at any point, since the body is sent last.
 * @example atp.response.setCookie("theme", "dark", { maxAge: 3600 }); atp.response.redirect("index.atp"); atp.quit()
 */
export class PageResponse {
  readonly #out: Output;
  #status = 200;
  #contentType = HTML;
  #headers: Header[] = [];
  #clearedBytes = 0;

  constructor(out: Output) {
    this.#out = out;
  }

  get status(): number {
    return this.#status;
  }

  set status(value: number | string) {
    const status = Number.parseInt(String(value), 10);
    if (!(status >= 200 && status <= 599)) throw new RangeError(`the status ${value} is not from 200 to 599`);
    this.#status = status;
  }

  /** Replaces an earlier header of that name, except that cookies add up. */
  setHeader(name: unknown, value: unknown): void {
    const key = String(name).toLowerCase();
    if (key !== "set-cookie") this.#headers = this.#headers.filter(([other]) => other.toLowerCase() !== key);
    this.applyMeta(String(name), String(value));
  }

  /** The value is written as `atp.escape` would, so `unescape` reads it back. The path is `/` unless given. */
  setCookie(name: unknown, value: unknown, options: CookieOptions = {}): void {
    if (!TOKEN.test(String(name))) throw new TypeError(`${JSON.stringify(name)} cannot be the name of a cookie`);
    const { path = "/", domain, maxAge, expires, secure, httpOnly, sameSite } = options;
    const parts = [`${name}=${percentEncode(String(value))}`, `Path=${path}`];
    if (domain) parts.push(`Domain=${domain}`);
    if (maxAge !== undefined) parts.push(`Max-Age=${Math.trunc(maxAge)}`);
    if (expires !== undefined) parts.push(`Expires=${new Date(expires).toUTCString()}`);
    if (secure) parts.push("Secure");
    if (httpOnly) parts.push("HttpOnly");
    if (sameSite) parts.push(`SameSite=${sameSite}`);
    if (parts.some((part) => part.includes(";"))) throw new TypeError("an option of a cookie cannot hold a semicolon");
    this.applyMeta("Set-Cookie", parts.join("; "));
  }

  /** The page goes on; follow it with `atp.quit()` to stop. */
  redirect(url: unknown, status: number | string = 302): void {
    this.status = status;
    this.setHeader("Location", String(url).replace(/[ \u0080-\u{10ffff}]+/gu, encodeURI));
  }

  /** Drops all that the page has written so far. The status and the headers stay. */
  clear(): void {
    // The output knows where its HTML-only text lies, so until `finish` the bytes are only marked.
    const written = this.#out.bytes().fill(CLEARED, this.#clearedBytes);
    this.#clearedBytes = written.length;
    this.#out.isUnfitForHtml = false;
  }

  /** @internal Adds a header as a META tag does. */
  applyMeta(name: string, value: string): void {
    const key = name.toLowerCase();
    if (!TOKEN.test(name)) throw new TypeError(`${JSON.stringify(name)} cannot be the name of a header`);
    if (/(?!\t)\p{Cc}/u.test(value))
      throw new TypeError(`the header ${name} cannot hold a line end or control character`);
    const safe = toHeaderText(key, value.trim());
    if (key === "status") this.status = safe;
    else if (key === "content-type") this.#setContentType(safe);
    else if (!HOST_HEADERS.test(key)) this.#headers.push([name, safe]);
    // As in CGI, a location with no status is a redirect.
    if (key === "location" && this.#status === 200) this.#status = 302;
  }

  #setContentType(written: string): void {
    const contentType = readContentType(written);
    const { markup } = contentType;
    if (markup !== "none" && markup !== this.#out.markup && this.#out.isUnfitForHtml) {
      const [earlier] = this.#contentType.header.split(";");
      throw new TypeError(`values were already written for ${earlier}; set ${written} before any`);
    }
    this.#contentType = contentType;
    this.#out.markup = markup;
  }

  /** @internal Fits the body to its content type, and gives the headers as names and values in turn. */
  finish(): string[] {
    if (this.#out.markup !== "html") this.#out.dropHtmlOnly();
    if (this.#clearedBytes > 0) this.#out.shrink(dropCleared);
    if (this.#contentType.isBinary) this.#out.shrink(toSingleBytes);
    return ["Content-Type", this.#contentType.header, ...this.#headers.flat()];
  }
}

function dropCleared(body: Uint8Array): number {
  const start = body.lastIndexOf(CLEARED) + 1;
  return body.copyWithin(0, start).length - start;
}
