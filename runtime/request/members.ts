// What `atp` offers beside `atp.request`, where a method would take a name away from the fields.
import type { AtpBlob } from "./blob.ts";
import { isCgiName, readCgiVariables } from "./cgi.ts";
import { charsetOf, decodeText, decoderFor, percentDecode } from "./decode-text.ts";
import { readFields } from "./fields.ts";
import { headerOf } from "./headers.ts";
import type { Incoming } from "./incoming.ts";

/** Each part of the request is read once, however often a page asks. */
export class RequestMembers {
  readonly #incoming: Incoming;
  #values: Map<string, (string | AtpBlob)[]> | undefined;
  #cookies: Map<string, string> | undefined;
  #text: string | undefined;

  constructor(incoming: Incoming) {
    this.#incoming = incoming;
  }

  values(name: string): (string | AtpBlob)[] {
    if (isCgiName(name, this.#incoming)) return [];
    if (!this.#values) {
      this.#values = new Map();
      for (const [key, value] of readFields(this.#incoming))
        if (!this.#values.get(key)?.push(value)) this.#values.set(key, [value]);
    }
    return [...(this.#values.get(name) ?? [])];
  }

  text(): string {
    const { body, headers } = this.#incoming;
    const decode = decoderFor(charsetOf(headerOf(headers, "content-type"))) ?? decodeText;
    // JSON.parse refuses a byte-order mark.
    return (this.#text ??= decode(body).replace(/^\ufeff/, ""));
  }

  cookie(name: string): string | undefined {
    if (!this.#cookies) {
      this.#cookies = new Map();
      // A browser puts the cookie of the longest path first, so the first of a name wins.
      for (const pair of (readCgiVariables(this.#incoming).get("HTTP_COOKIE") ?? "").split(";").reverse()) {
        const equals = pair.indexOf("=");
        if (equals >= 0) this.#cookies.set(pair.slice(0, equals).trim(), pair.slice(equals + 1).trim());
      }
    }
    const value = this.#cookies.get(name);
    return value && percentDecode(value.replace(/^"(.*)"$/, "$1"));
  }
}
