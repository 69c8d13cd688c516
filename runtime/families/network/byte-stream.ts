// oxlint-disable-next-line no-restricted-imports -- a type only
import type { Socket } from "node:net";
import type { Awaitable } from "../../support/awaitable.ts";
import { type Fault, fault, faultOf } from "./faults.ts";
import { startPeerTimer } from "./timer.ts";

/** How much may arrive ahead of the page before the peer is made to wait. */
const READ_AHEAD_BYTES = 65_536;

/** A connected socket, read and written one step at a time. Its text has one character for each byte. */
export class ByteStream {
  readonly #socket: Socket;
  #arrived = "";
  /** Null after the peer's orderly end. */
  #ending: Fault | null | undefined = undefined;
  #wake: (() => void) | undefined = undefined;

  constructor(socket: Socket) {
    this.#socket = socket;
    const end = (reason: Fault | null): void => {
      if (this.#ending === undefined) this.#ending = reason;
      this.#wake?.();
    };
    socket.on("data", (chunk: Buffer) => {
      this.#arrived += chunk.toString("latin1");
      if (this.#arrived.length >= READ_AHEAD_BYTES) socket.pause();
      this.#wake?.();
    });
    socket.on("error", (error) => end(faultOf(error, "ECONNRESET")));
    socket.on("end", () => end(null));
    socket.on("close", () => end(null));
  }

  /** All that has arrived, as soon as there is any; null at the end. A timeout leaves the stream usable. */
  read(timeout: number): Awaitable<string | null | Fault> {
    if (this.#arrived !== "") {
      const text = this.#arrived;
      this.#arrived = "";
      this.#socket.resume();
      return text;
    }
    if (this.#ending !== undefined) return this.#ending;
    return new Promise((resolve) => {
      const settle = (result: Awaitable<string | null | Fault>): void => {
        timer?.clear();
        this.#wake = undefined;
        resolve(result);
      };
      const timer = startPeerTimer(timeout, () => settle(fault("ETIMEDOUT")));
      this.#wake = () => settle(this.read(timeout));
    });
  }

  /** Settles once the host has taken the bytes, so that closing straight afterwards loses none. */
  write(bytes: Uint8Array, timeout: number): Awaitable<Fault | undefined> {
    if (!this.#socket.writable) return this.#ending ?? fault("EPIPE");
    return new Promise((resolve) => {
      const timer = startPeerTimer(timeout, () => {
        // Nobody can tell how much went out, so whatever followed would be garbled.
        resolve((this.#ending ??= fault("ETIMEDOUT")) ?? fault("ETIMEDOUT"));
        this.#socket.destroy();
      });
      this.#socket.write(bytes, (error) => {
        timer?.clear();
        resolve(error ? faultOf(error, "EPIPE") : undefined);
      });
    });
  }

  setOption(option: SocketOption): void {
    if (option === "keepAlive") this.#socket.setKeepAlive(true);
    else this.#socket.setNoDelay(true);
  }
}

export type SocketOption = "keepAlive" | "noDelay";
