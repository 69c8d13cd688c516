import { type Awaitable, after } from "../../support/awaitable.ts";
import type { Dynamic } from "../../support/dynamic.ts";
import type { Page } from "../../page/page.ts";
import { AtpBlob } from "../../request/blob.ts";
import { decodeLatin1 } from "../../request/decode-text.ts";
import { beginTransaction } from "../transaction/index.ts";
import { noByteError } from "./codec/code-page.ts";
import { LONGEST_MESSAGE, Message, type Policy } from "./codec/message.ts";
import type { Slot } from "./codec/slot.ts";
import { errorText } from "./errors.ts";
import { slotOf } from "./field.ts";
import { mendData } from "./policy.ts";
import { pathwayService } from "./service.ts";

/**
 * `atp.buffer`: one request or reply. Properties that ATP makes read-only ignore assignment, as in a sloppy script.
 * @example var b = new atp.buffer("c"); b.setData("12.50", rq.amount); b.send("=bank_pm", "TRANSFER-SVR", tx);
 */
export class MessageBuffer {
  /** After a send that worked, the server's answer; else null. */
  reply: MessageBuffer = null as Dynamic;
  /** In hundredths of a second, or -1 for no limit. */
  pathsend_timeout: Dynamic = 6000;
  readonly #page: Page;
  #message: Message;
  #stringType = "c";
  #error = 0;
  #detail = 0;

  constructor(page: Page, stringType: unknown = "c", ..._ignored: unknown[]) {
    this.#page = page;
    this.#message = new Message(new PagePolicy(page), false);
    this.string_type = stringType;
  }

  get string_type(): string {
    return this.#stringType;
  }

  set string_type(value: unknown) {
    const text = String(value);
    if (text !== "c" && !/^c(obol)?$/i.test(text)) throw new TypeError(`a buffer's string type is "c" or "cobol"`);
    this.#stringType = text;
    this.#message.isCobol = text.length > 1;
  }

  get data_length(): number {
    return this.#message.length;
  }

  set data_length(value: unknown) {
    const length = Math.trunc(Number(value));
    if (!(length >= 1 && length <= LONGEST_MESSAGE))
      throw new RangeError(`data_length must be from 1 to ${LONGEST_MESSAGE}`);
    this.#message.length = length;
  }

  get ieee(): boolean {
    return this.#message.isIeee;
  }

  set ieee(value: unknown) {
    this.#message.isIeee = Boolean(value);
  }

  get error(): number {
    return this.#error;
  }

  set error(_ignored: unknown) {}

  get error_detail(): number {
    return this.#detail;
  }

  set error_detail(_ignored: unknown) {}

  get pathsend_error_text(): string {
    return errorText(this.#error, this.#detail);
  }

  set pathsend_error_text(_ignored: unknown) {}

  get [Symbol.toStringTag](): string {
    return "buffer";
  }

  /** Puts a value in a field. It takes a subscript for each OCCURS round the field. */
  setData(data?: unknown, field?: unknown, ...subscripts: unknown[]): void {
    const slot = slotOf(field, "setData");
    const text = typeof data === "string" || data === null ? data : String(data);
    this.#message.write(slot, subscripts.length === 0 ? slot.offset : addressOf(slot, subscripts), text);
  }

  /** Null for a nullable field that is null. */
  getData(field?: unknown, ...subscripts: unknown[]): string {
    const slot = slotOf(field, "getData");
    return this.#message.read(slot, subscripts.length === 0 ? slot.offset : addressOf(slot, subscripts))!;
  }

  setBinary(data?: unknown, field?: unknown, ...subscripts: unknown[]): void {
    const slot = slotOf(field, "setBinary");
    const bytes = data instanceof AtpBlob ? data.bytes : bytesOf(String(data));
    this.#message.writeBytes(slot, addressOf(slot, subscripts), bytes);
  }

  getBinary(field?: unknown, ...subscripts: unknown[]): string {
    const slot = slotOf(field, "getBinary");
    return decodeLatin1(this.#message.readBytes(addressOf(slot, subscripts), slot.length));
  }

  /** Sends the message to a server class, and waits. Then see `error` and `reply`. */
  send(pathmon?: unknown, serverClass?: unknown, transaction?: unknown): Awaitable<void> {
    const message = this.#message;
    const { isCobol, isIeee, characters } = message;
    const id = beginTransaction(transaction);
    // To send unprotected what the page meant to protect would be worse than to stop.
    if (transaction && id === undefined) throw new TypeError("the third argument of send must be an atp.transaction");
    const sent = this.#page.call(pathwayService, "send", {
      pathmon: String(pathmon ?? ""),
      serverClass: String(serverClass ?? ""),
      request: message.toBytes(),
      timeout: Number(this.pathsend_timeout),
      transaction: id,
      characters,
      isCobol,
      isIeee,
    });
    return after(sent, ({ error, detail, reply, codePage }) => {
      this.#error = error;
      this.#detail = detail;
      this.reply = reply ? new MessageBuffer(this.#page, this.#stringType) : (null as Dynamic);
      if (!reply) return;
      const received = new Message(new PagePolicy(this.#page), isCobol, reply);
      received.isIeee = isIeee;
      received.codePage = codePage;
      this.reply.#message = received;
    });
  }
}

class PagePolicy implements Policy {
  readonly #page: Page;

  constructor(page: Page) {
    this.#page = page;
  }

  mend(fault: string, instead: string): void {
    mendData(this.#page.site, this.#page.incoming.scriptName, fault, instead);
  }

  byteOf(character: number, { name }: Slot): number {
    // The service answers this at once, so setData never waits.
    const byte = character <= 0xff ? character : (this.#page.call(pathwayService, "byteOf", character) as number);
    if (byte < 0) throw noByteError(character, `Latin-1, nor in a server's codePage, so ${name} cannot hold it`);
    return byte;
  }
}

function addressOf({ name, offset, dimensions }: Slot, subscripts: readonly unknown[]): number {
  for (let i = 0; i < subscripts.length; i++) {
    const subscript = Number(subscripts[i] ?? 0);
    // Shared routines pass all seven, with zeros for those that a field lacks.
    if (subscript === 0) continue;
    const count = dimensions[i]?.count ?? 1;
    if (!Number.isInteger(subscript) || subscript < 0 || subscript >= count) {
      const range = i >= dimensions.length ? "it has no such dimension" : `the range is 0 to ${count - 1}`;
      throw new RangeError(`subscript ${i + 1} of ${name} is out of range: it is ${subscript}, and ${range}`);
    }
    offset += subscript * dimensions[i].stride;
  }
  return offset;
}

function bytesOf(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    if (text.charCodeAt(i) > 0xff) throw noByteError(text.codePointAt(i)!, "binary data");
    bytes[i] = text.charCodeAt(i);
  }
  return bytes;
}
