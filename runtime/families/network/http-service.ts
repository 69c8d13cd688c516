// oxlint-disable-next-line no-restricted-imports -- a type only
import type { Socket } from "node:net";
import type { Service, Session, Sessions } from "../../page/service.ts";
import { admit, networkSettings } from "./admit.ts";
import { connect } from "./connection.ts";
import type { HttpReply, HttpRequest, Origin } from "./exchange.ts";
import { type Fault, isFault } from "./faults.ts";
import { exchangeByFetch } from "./fetch-exchange.ts";
import { isWorker } from "./is-worker.ts";
import { exchangeOverSocket } from "./socket-exchange.ts";

interface Link {
  origin: Origin;
  closer: AbortController;
  /** A Worker has none: it connects with the request. */
  socket?: Socket;
}

/** The HTTP connections of one request, by number. Each carries one exchange. */
class HttpSession implements Session {
  readonly #sessions: Sessions;
  readonly #links = new Map<number, Link>();
  #last = 0;

  constructor(sessions: Sessions) {
    this.#sessions = sessions;
  }

  async open(origin: Origin, timeout: number): Promise<number | Fault> {
    const address = admit(this.#sessions, origin, this.#links.size);
    if (isFault(address)) return address;
    const id = ++this.#last;
    const link: Link = { origin: { ...origin, ...address }, closer: new AbortController() };
    this.#links.set(id, link);
    if (isWorker()) return id;
    const socket = await connect(link.origin, timeout, link.closer.signal);
    if (isFault(socket)) {
      this.close(id);
      return socket;
    }
    link.socket = socket;
    return id;
  }

  async exchange(id: number, request: HttpRequest, timeout: number): Promise<HttpReply | Fault> {
    const { origin, closer, socket } = this.#links.get(id)!;
    const limits = { timeout, responseBytes: networkSettings(this.#sessions.site).responseBytes };
    try {
      if (!socket) return await exchangeByFetch(origin, request, limits, closer.signal);
      // The server may have tired of waiting since `open`. Nothing has been sent, so connecting again is safe.
      const live = socket.destroyed || socket.readableEnded ? await connect(origin, timeout, closer.signal) : socket;
      return isFault(live) ? live : await exchangeOverSocket(live, origin, request, limits);
    } finally {
      this.close(id);
    }
  }

  close(id: number): void {
    this.#links.get(id)?.closer.abort();
    this.#links.delete(id);
  }

  end(): void {
    for (const id of this.#links.keys()) this.close(id);
  }
}

export const httpService: Service<HttpSession> = { name: "http", open: (sessions) => new HttpSession(sessions) };
