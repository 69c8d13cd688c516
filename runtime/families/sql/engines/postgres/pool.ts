import { Turns } from "../turns.ts";
import type { Connection } from "./connection.ts";
import type { Server } from "./server.ts";

/** Milliseconds. A connection idle for longer is tried before use: a frozen Lambda hears of no closing. */
const TRUSTED_TIME = 1000;
const IDLE_TIME = 10_000;

export interface PoolSettings {
  /** Pages that may hold connections at once. */
  size: number;
  /** A connection that has prepared more statements than this is replaced. */
  mostPrepared: number;
}

/**
 * Turns are for pages, not for connections. A page with a transaction may need a second connection for a statement
 * outside it, and if it had to queue for that, a pool full of such pages would never move again.
 */
export class Pool {
  readonly turns: Turns;
  readonly server: Server;
  readonly #settings: PoolSettings;
  readonly #idle: Connection[] = [];
  #sweeper: ReturnType<typeof setTimeout> | undefined;
  #isClosed = false;

  constructor(server: Server, settings: PoolSettings) {
    this.server = server;
    this.#settings = settings;
    this.turns = new Turns(settings.size);
  }

  async take(): Promise<Connection> {
    for (let connection; (connection = this.#idle.pop());) {
      if (connection.isBroken) continue;
      connection.setHeld(true);
      if (performance.now() - connection.usedAt < TRUSTED_TIME || (await connection.tries("SELECT 1")))
        return connection;
      // What cut this one off has likely cut off the rest, and each would take as long to find out.
      for (const other of this.#idle) if (performance.now() - other.usedAt >= TRUSTED_TIME) other.destroy();
    }
    return this.server.connect();
  }

  /** It must be outside any transaction, or still at work: then it is closed. */
  give(connection: Connection): Promise<void> | undefined {
    const { size, mostPrepared } = this.#settings;
    const isFit = !connection.isBroken && !connection.isBusy && connection.prepared <= mostPrepared;
    if (!isFit || this.#isClosed || this.#idle.length >= 2 * size) return connection.close();
    connection.setHeld(false);
    this.#idle.push(connection);
    this.#sweepLater();
    return undefined;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#sweeper);
    await Promise.all(this.#idle.splice(0).map((connection) => connection.close()));
  }

  #sweepLater(): void {
    if (this.#sweeper !== undefined || this.#idle.length === 0) return;
    this.#sweeper = setTimeout(() => {
      this.#sweeper = undefined;
      while (this.#idle.length > 0 && performance.now() - this.#idle[0].usedAt >= IDLE_TIME)
        void this.#idle.shift()!.close();
      this.#sweepLater();
    }, IDLE_TIME);
    this.#sweeper.unref?.();
  }
}
