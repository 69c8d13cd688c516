import { type Awaitable, after } from "../../support/awaitable.ts";
import type { Dynamic } from "../../support/dynamic.ts";
import type { Page } from "../../page/page.ts";
import type { SocketOption } from "./byte-stream.ts";
import type { Route } from "./connection.ts";
import { type Fault, fault, isFault } from "./faults.ts";
import { encodeSingleBytes } from "./single-bytes.ts";
import { socketService } from "./socket-service.ts";

const MOST_READ_BYTES = 15_000;

/**
 * `atp.socket`: one TCP connection to a server. No method throws; each sets `error`.
 * @example
 * var s = new atp.socket("mail.example.com", 25, null, null, 0);
 * if (s.error == 0) atp.print(s.read());
 */
export class socket {
  readonly #page: Page;
  /** Undefined unless the connection is open. */
  #id: number | undefined = undefined;
  #fault: Fault | undefined = undefined;
  #timeout = 3000;
  /** Kept on this side, so that `read(1)` in a loop costs no call of the service. */
  #unread = "";

  constructor(page: Page, host?: unknown, port?: unknown, _process?: unknown, address?: unknown, localPort?: unknown) {
    this.#page = page;
    const route: Route = { host: String(host ?? "").trim(), port: Number(port) };
    if (address) route.localAddress = String(address);
    if (Number(localPort ?? 0) !== 0) route.localPort = Number(localPort);
    if (route.localPort !== undefined && (route.localPort & 0xffff) !== route.localPort) {
      this.#fault = fault("EINVAL", "a local port is from 0 to 65535");
      return;
    }
    return after(page.call(socketService, "connect", route, this.#timeout), (result) => {
      if (isFault(result)) this.#fault = result;
      else this.#id = result;
      return this;
    }) as this;
  }

  get [Symbol.toStringTag](): string {
    return "socket";
  }

  get error(): number {
    return this.#fault?.error ?? 0;
  }

  get error_text(): string {
    return this.#fault?.text ?? "";
  }

  /** In hundredths of a second. */
  get timeout(): number {
    return this.#timeout;
  }

  /** A string of up to `count` bytes; null at the end, and after a failure or a timeout. */
  read(count?: unknown): Awaitable<Dynamic> {
    if (!this.#begin()) return null;
    const wanted = Math.min(Math.trunc(Number(count ?? MOST_READ_BYTES)), MOST_READ_BYTES);
    if (!(wanted >= 0)) return this.#fail(fault("EINVAL", "the count to read is a number from 0 up"));
    if (this.#unread !== "" || wanted === 0) return this.#take(wanted);
    return after(this.#page.call(socketService, "read", this.#id!, this.#timeout), (result) => {
      if (typeof result !== "string") return result && this.#fail(result);
      this.#unread = result;
      return this.#take(wanted);
    });
  }

  write(text?: unknown): Awaitable<void> {
    if (!this.#begin()) return;
    const bytes = encodeSingleBytes(String(text));
    if (isFault(bytes)) return void this.#fail(bytes);
    if (bytes.length === 0) return;
    return after(this.#page.call(socketService, "write", this.#id!, bytes, this.#timeout), (result) => {
      this.#fault = result;
    });
  }

  /** Leaves `error` alone: pages close a socket that has failed, and then report why. */
  close(..._ignored: unknown[]): void {
    if (this.#id !== undefined) void this.#page.call(socketService, "close", this.#id);
    this.#id = undefined;
    this.#unread = "";
  }

  setSoTimeout(hundredths?: unknown): void {
    const timeout = Math.ceil(Number(hundredths));
    if (Number.isNaN(timeout)) return void this.#fail(fault("EINVAL", "a timeout is in hundredths of a second"));
    this.#timeout = timeout;
    this.#begin();
  }

  setSoKeepAlive(..._ignored: unknown[]): void {
    this.#setOption("keepAlive");
  }

  setTcpNoDelay(..._ignored: unknown[]): void {
    this.#setOption("noDelay");
  }

  #setOption(option: SocketOption): void {
    if (this.#begin()) void this.#page.call(socketService, "setOption", this.#id!, option);
  }

  /** Whether the socket is open. One that never was keeps the reason. */
  #begin(): boolean {
    this.#fault = this.#id === undefined ? (this.#fault ?? fault("EBADF")) : undefined;
    return this.#id !== undefined;
  }

  #fail(reason: Fault): null {
    this.#fault = reason;
    return null;
  }

  #take(count: number): string {
    const text = this.#unread.slice(0, count);
    this.#unread = this.#unread.slice(count);
    return text;
  }
}
