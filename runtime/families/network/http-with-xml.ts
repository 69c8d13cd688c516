import type { Dynamic } from "../../support/dynamic.ts";
import type { Page } from "../../page/page.ts";
import { parseReply } from "../xml/index.ts";
import type { HttpReply } from "./exchange.ts";
import { HTTP, REPLY } from "./http.ts";

/** `Inet.HTTP` for a page that names `responseXML`. The class stands apart so that other pages carry no parser. */
export class HTTPWithXML extends HTTP {
  readonly #page: Page;
  #parsed: { reply: HttpReply; document: unknown } | undefined = undefined;

  constructor(page: Page, url?: unknown) {
    super(page, url);
    this.#page = page;
  }

  /** Null until there is a reply. */
  override get responseXML(): Dynamic {
    const reply = this[REPLY];
    if (!reply) return null;
    if (this.#parsed?.reply !== reply) {
      const type = this.getResponseHeader("Content-Type") ?? undefined;
      this.#parsed = { reply, document: parseReply(this.#page, reply.body, type) };
    }
    return this.#parsed.document;
  }
}
