import { type Awaitable, after } from "../../support/awaitable.ts";
import type { Dynamic } from "../../support/dynamic.ts";
import type { Page } from "../../page/page.ts";
import { AtpBlob } from "../../request/blob.ts";
import { decodeLatin1, decodeText, percentDecode } from "../../request/decode-text.ts";
import { authorityOf, type HttpReply, type HttpRequest, type Origin } from "./exchange.ts";
import { isFault } from "./faults.ts";
import { exceptionOf, httpError } from "./http-error.ts";
import { httpService } from "./http-service.ts";

/** The key of the latest reply, for the class that adds `responseXML`. */
export const REPLY: unique symbol = Symbol("reply");

/** These frame the message, and a page's own would contradict what is sent. */
const FRAMING_HEADERS = /^(content-length|transfer-encoding|connection|upgrade|expect)$/i;

/**
 * `Inet.HTTP`: a client of another web server. Failures are thrown as `ATPException`; a 404 or a 500 is no failure.
 * @example
 * var web = new Inet.HTTP("https://example.com/rates?cur=EUR");
 * web.GET();
 * if (web.status == 200) atp.print(web.responseText);
 */
export class HTTP {
  readonly #page: Page;
  #isSecure = false;
  #host = "";
  #port = 80;
  #path = "/";
  #query = "";
  #timeout = 100;
  /** From the URL's user name and password. They go to that URL's server alone. */
  #login: { authority: string; header: string } | undefined = undefined;
  readonly #headers = new Map<string, [name: string, value: string]>();
  #opened: { id: number; origin: Origin } | undefined = undefined;
  #reply: HttpReply | undefined = undefined;
  #text: string | undefined = undefined;
  #binary: string | undefined = undefined;

  constructor(page: Page, url?: unknown) {
    this.#page = page;
    if (url !== undefined && url !== null) this.#setUrl(url, "HTTP");
  }

  get [Symbol.toStringTag](): string {
    return "HTTP";
  }

  get [REPLY](): HttpReply | undefined {
    return this.#reply;
  }

  get url(): string {
    return this.#host && `${this.#isSecure ? "https" : "http"}://${authorityOf(this.#origin())}${this.#target()}`;
  }

  set url(value: unknown) {
    this.#setUrl(value, "url");
  }

  get host(): string {
    return this.#host;
  }

  set host(value: unknown) {
    this.#host = String(value ?? "").trim();
  }

  get port(): number {
    return this.#port;
  }

  set port(value: unknown) {
    this.#port = Number(value);
  }

  get path(): string {
    return this.#path;
  }

  set path(value: unknown) {
    this.#path = String(value ?? "").replace(/^\/?/, "/");
  }

  get queryString(): string {
    return this.#query;
  }

  set queryString(value: unknown) {
    this.#query = String(value ?? "").replace(/^\?/, "");
  }

  /** The longest wait for the server at any one step, in hundredths of a second. */
  get timeout(): number {
    return this.#timeout;
  }

  set timeout(value: unknown) {
    if (Number.isNaN(Number(value))) throw httpError("timeout", "argument", "a timeout is in hundredths of a second");
    this.#timeout = Math.ceil(Number(value));
  }

  get status(): number {
    return this.#reply?.status ?? 0;
  }

  get statusText(): string {
    return this.#reply?.statusText ?? "";
  }

  get responseHeaderNames(): Dynamic[] {
    const names = (this.#reply?.headers ?? []).map(([name]) => name);
    const lower = names.map((name) => name.toLowerCase());
    return names.filter((_, i) => lower.indexOf(lower[i]) === i);
  }

  get responseText(): string {
    return (this.#text ??= this.#reply ? decodeBody(this.#reply.body, this.getResponseHeader("Content-Type")) : "");
  }

  /** One character for each byte. */
  get responseBinary(): string {
    return (this.#binary ??= this.#reply ? decodeLatin1(this.#reply.body) : "");
  }

  /** A page that names this gets a subclass that has the XML parser. */
  get responseXML(): Dynamic {
    throw httpError("responseXML", "argument", "the XML parser is linked only where a page spells out .responseXML");
  }

  open(url?: unknown): Awaitable<void> {
    if (url !== undefined && url !== null) this.#setUrl(url, "open");
    this.close();
    return this.#connect("open");
  }

  close(..._ignored: unknown[]): void {
    this.#disconnect();
    this.#keep(undefined);
  }

  GET(..._ignored: unknown[]): Awaitable<void> {
    return this.#send("GET");
  }

  POST(data?: unknown, type?: unknown): Awaitable<void> {
    const [body, usualType] = bodyOf(data);
    const given = type ?? this.#headers.get("content-type")?.[1] ?? usualType;
    return this.#send("POST", body, headerValue(given, "POST"));
  }

  /** For every later request of this object. `null` takes the header away. */
  setRequestHeader(name?: unknown, value?: unknown): void {
    const key = String(name);
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(key)) {
      throw httpError("setRequestHeader", "argument", `${JSON.stringify(key)} is no header name`);
    }
    if (value === undefined || value === null || FRAMING_HEADERS.test(key)) this.#headers.delete(key.toLowerCase());
    else this.#headers.set(key.toLowerCase(), [key, headerValue(value, "setRequestHeader")]);
  }

  /** The values of a repeated header are joined by commas. Null if there is none. */
  getResponseHeader(name?: unknown): Dynamic {
    const key = String(name).toLowerCase();
    const found = this.#reply?.headers.filter(([each]) => each.toLowerCase() === key) ?? [];
    return found.length > 0 ? found.map(([, value]) => value).join(", ") : null;
  }

  #setUrl(value: unknown, method: string): void {
    const written = String(value).trim();
    const whole = /^[a-z][a-z\d+.-]*:(?!\d+([/?]|$))/i.test(written) ? written : `http://${written}`;
    const url = URL.canParse(whole) && !/^[/\\]/.test(written) ? new URL(whole) : undefined;
    if (!url || !/^https?:$/.test(url.protocol)) {
      throw httpError(method, "argument", "a URL must be whole, and start with http:// or https://");
    }
    this.#isSecure = url.protocol === "https:";
    this.#host = url.hostname;
    this.#port = url.port ? Number(url.port) : this.#isSecure ? 443 : 80;
    this.#path = url.pathname;
    this.#query = url.search.slice(1);
    const login = new TextEncoder().encode(percentDecode(`${url.username}:${url.password}`));
    this.#login = login.length > 1 ? { authority: url.host, header: `Basic ${btoa(decodeLatin1(login))}` } : undefined;
  }

  #origin(): Origin {
    return { host: this.#host, port: this.#port, isSecure: this.#isSecure };
  }

  /** Whatever a page put into the path or the query, it stays there. */
  #target(): string {
    const target = this.#query ? `${this.#path}${this.#path.includes("?") ? "&" : "?"}${this.#query}` : this.#path;
    return target.toWellFormed().replace(/[^!$-;=?-[\]-~]+/g, encodeURIComponent);
  }

  #connect(method: string): Awaitable<void> {
    const origin = this.#origin();
    if (!origin.host) throw httpError(method, "argument", "there is no server to call: set url or host first");
    return after(this.#page.call(httpService, "open", origin, this.#timeout), (id) => {
      if (isFault(id)) throw exceptionOf(id, method, authorityOf(origin), "connect");
      this.#opened = { id, origin };
    });
  }

  #disconnect(): void {
    if (this.#opened) void this.#page.call(httpService, "close", this.#opened.id);
    this.#opened = undefined;
  }

  #send(method: HttpRequest["method"], body?: Uint8Array, type?: string): Awaitable<void> {
    const origin = this.#origin();
    const authority = authorityOf(origin);
    const headers = new Map(this.#headers);
    if (type !== undefined) headers.set("content-type", ["Content-Type", type]);
    if (!headers.has("user-agent")) headers.set("user-agent", ["User-Agent", "atpc"]);
    if (this.#login?.authority === authority && !headers.has("authorization")) {
      headers.set("authorization", ["Authorization", this.#login.header]);
    }
    const request = { method, target: this.#target(), headers: [...headers.values()], body };
    this.#keep(undefined);
    if (JSON.stringify(this.#opened?.origin) !== JSON.stringify(origin)) this.#disconnect();
    return after(this.#opened ? undefined : this.#connect(method), () => {
      const { id } = this.#opened!;
      this.#opened = undefined;
      return after(this.#page.call(httpService, "exchange", id, request, this.#timeout), (reply) => {
        if (isFault(reply)) throw exceptionOf(reply, method, authority, "transfer");
        this.#keep(reply);
      });
    });
  }

  #keep(reply: HttpReply | undefined): void {
    this.#reply = reply;
    this.#text = this.#binary = undefined;
  }
}

function headerValue(value: unknown, method: string): string {
  const text = String(value).trim();
  if (/^[\t -~\x80-\xff]*$/.test(text)) return text;
  throw httpError(method, "argument", "a header's value must be one line of Latin-1 text");
}

function bodyOf(data: Dynamic): [bytes: Uint8Array, type: string] {
  if (data instanceof AtpBlob) return [data.bytes, data.type || "application/octet-stream"];
  const isNode = typeof data?.nodeType === "number" && typeof data.xml === "string";
  // Many servers go by a document's own declaration, whatever the header says.
  const text = isNode ? data.xml.replace(/^(<\?xml [^>]*?encoding\s*=\s*["'])[^"']*/, "$1UTF-8") : String(data ?? "");
  const bytes = new TextEncoder().encode(text);
  return [bytes, isNode ? "text/xml; charset=utf-8" : "application/x-www-form-urlencoded"];
}

/** In the character set that the server names; else, and for Latin-1, UTF-8 if it is valid, else windows-1252. */
function decodeBody(body: Uint8Array, contentType: string | null): string {
  const charset = /;\s*charset\s*=\s*"?([\w.:-]+)/i.exec(contentType ?? "")?.[1];
  try {
    const decoder = charset === undefined ? undefined : new TextDecoder(charset);
    if (decoder && decoder.encoding !== "windows-1252") return decoder.decode(body);
  } catch {
    // A character set that the host does not know is as good as none.
  }
  return decodeText(body).replace(/^\uFEFF/, "");
}
