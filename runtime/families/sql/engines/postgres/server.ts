import type pg from "pg";
import { type Address, readAddress } from "./address.ts";
import { Connection, unreachable } from "./connection.ts";
import { planTls } from "./tls.ts";

/** Opens connections, and remembers what they found out. It holds no socket, so workerd's requests may share it. */
export class Server {
  /** Whether a pooler stands before it, which may give each transaction another session. */
  isPooled = false;
  readonly #address: Address;
  #hasWarned = false;

  constructor(url: string) {
    this.#address = readAddress(url);
  }

  async connect(): Promise<Connection> {
    const driver = (await import("pg")).default;
    const connection = await this.#open(driver).catch((error: unknown) => {
      throw unreachable(error);
    });
    if (!this.isPooled && !(await connection.claimSession())) this.isPooled = true;
    return connection;
  }

  async #open(driver: typeof pg): Promise<Connection> {
    const { url, tls } = this.#address;
    const { host } = new driver.Client({ connectionString: url });
    const { attempts, warning } = planTls(this.#address, host);
    if (warning && !this.#hasWarned) {
      this.#hasWarned = true;
      process.emitWarning(warning);
    }
    const reasons = new Set<string>();
    for (const ssl of attempts) {
      const config = { connectionString: url, ssl, sslnegotiation: ssl ? tls.sslnegotiation : "postgres" };
      const connection = new Connection(driver, config as pg.ClientConfig);
      try {
        await connection.open();
        return connection;
      } catch (error) {
        const { message, code, syscall } = error as NodeJS.ErrnoException;
        if (attempts.length === 1 || !message.includes("does not support SSL")) reasons.add(message || code!);
        // Nobody answered, and nobody would the other way.
        if (syscall === "connect" || syscall === "getaddrinfo" || message === "timeout expired") break;
      }
    }
    throw new Error([...reasons].join("; "));
  }
}
