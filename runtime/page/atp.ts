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

  get response(): PageResponse {
    return this.#page.response;
  }

  print(...values: unknown[]): void {
    for (let i = 0; i < values.length; i++) this.#page.out.print(values[i]);
  }

  println(...values: unknown[]): void {
    this.print(...values);
    this.#page.out.print("\n");
  }

  /** Writes one line to the server's log, and nothing to the page. */
  log(...values: unknown[]): void {
    this.#page.log(...values);
  }

  quit(..._ignored: unknown[]): void {
    this.#page.end(QUIT);
  }

  escape(value?: unknown): string {
    return percentEncode(String(value));
  }

  escapeHTML(value?: unknown): string {
    return escapeHTML(String(value));
  }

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

  freeMemory(..._ignored: unknown[]): void {}
}
