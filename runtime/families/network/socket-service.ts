import type { Awaitable } from "../../support/awaitable.ts";
import type { Service, Session, Sessions } from "../../page/service.ts";
import { admit } from "./admit.ts";
import { ByteStream, type SocketOption } from "./byte-stream.ts";
import { connect, type Route } from "./connection.ts";
import { type Fault, isFault } from "./faults.ts";

/** The sockets of one request, by number. Timeouts are in hundredths of a second. */
class SocketSession implements Session {
  readonly #sessions: Sessions;
  readonly #open = new Map<number, { closer: AbortController; stream?: ByteStream }>();
  #last = 0;

  constructor(sessions: Sessions) {
    this.#sessions = sessions;
  }

  async connect(route: Route, timeout: number): Promise<number | Fault> {
    const address = admit(this.#sessions, route, this.#open.size);
    if (isFault(address)) return address;
    const id = ++this.#last;
    const closer = new AbortController();
    this.#open.set(id, { closer });
    const socket = await connect({ ...route, ...address }, timeout, closer.signal);
    if (isFault(socket)) {
      this.close(id);
      return socket;
    }
    this.#open.set(id, { closer, stream: new ByteStream(socket) });
    return id;
  }

  read(id: number, timeout: number): Awaitable<string | null | Fault> {
    return this.#open.get(id)!.stream!.read(timeout);
  }

  write(id: number, bytes: Uint8Array, timeout: number): Awaitable<Fault | undefined> {
    return this.#open.get(id)!.stream!.write(bytes, timeout);
  }

  setOption(id: number, option: SocketOption): void {
    this.#open.get(id)!.stream!.setOption(option);
  }

  close(id: number): void {
    this.#open.get(id)?.closer.abort();
    this.#open.delete(id);
  }

  end(): void {
    for (const id of this.#open.keys()) this.close(id);
  }
}

export const socketService: Service<SocketSession> = {
  name: "socket",
  open: (sessions) => new SocketSession(sessions),
};
