import { escapeHTML } from "../output/escape.ts";
import { percentEncode } from "../output/percent-encode.ts";
import { formatMoney } from "../output/money.ts";
import type { Dynamic } from "../support/dynamic.ts";
import { describeField } from "./describe-field.ts";
import { type Page, QUIT } from "./page.ts";
import { AtpBlob } from "../request/blob.ts";
import { RequestMembers } from "../request/members.ts";
import { type PageRequest, readRequest } from "../request/request.ts";
import type { PageResponse } from "./response.ts";

/** The members of `atp` that every page has. The constructors are linked to it by the pages that name them. */
export class Atp {
  readonly #page: Page;
  #request: PageRequest | undefined = undefined;
  #members: RequestMembers | undefined = undefined;

  constructor(page: Page) {
    this.#page = page;
  }

  /** The CGI variables and the fields of the query and the form, each under its name. */
  get request(): PageRequest {
    return (this.#request ??= readRequest(this.#page.incoming));
  }

  /** Every value of a field, in the order sent, the query's first. Each is a string or an `atp.blob`. */
  requestValues(name?: unknown): Dynamic[] {
    return this.#readMembers().values(String(name));
  }

  /** The request's body, as in `JSON.parse(atp.requestText())`. */
  requestText(): string {
    return this.#readMembers().text();
  }

  /** A cookie's value, decoded; undefined if it was not sent. */
  cookie(name?: unknown): Dynamic {
    return this.#readMembers().cookie(String(name));
  }

  #readMembers(): RequestMembers {
    return (this.#members ??= new RequestMembers(this.#page.incoming));
  }

  /** For `atp.request.photo instanceof atp.blob`. */
  get blob(): typeof AtpBlob {
    return AtpBlob;
  }

  /** The status, headers and cookies of the response. */
  get response(): PageResponse {
    return this.#page.response;
  }

  /** Writes each value to the page, with no escaping. */
  print(...values: unknown[]): void {
    for (let i = 0; i < values.length; i++) this.#page.out.print(values[i]);
  }

  /** As `print`, and then a line end. */
  println(...values: unknown[]): void {
    this.print(...values);
    this.#page.out.print("\n");
  }

  /** Writes one line to the server's log, and nothing to the page. */
  log(...values: unknown[]): void {
    this.#page.log(...values);
  }

  /** Ends the page. What it has written is sent. */
  quit(..._ignored: unknown[]): void {
    this.#page.end(QUIT);
  }

  /** Percent-encodes a value for a URL. `unescape` reverses it. */
  escape(value?: unknown): string {
    return percentEncode(String(value));
  }

  /** Replaces `& < > " '` by their entities. */
  escapeHTML(value?: unknown): string {
    return escapeHTML(String(value));
  }

  /** With two decimals and commas between thousands, as in `1,234.50`. */
  formatMoney(amount?: unknown): string {
    return formatMoney(amount);
  }

  /** Marks a backquote's value as markup. The mark is read while compiling. */
  raw(value?: unknown): Dynamic {
    return value;
  }

  /** The fixed properties of an `atp.field`, even those that its sub-fields hide. */
  describe(field?: Dynamic): Dynamic {
    return describeField(field);
  }

  /** Does nothing, since memory is freed when the page ends. */
  freeMemory(..._ignored: unknown[]): void {}
}
