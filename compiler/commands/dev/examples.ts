import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { type Reply, textReply } from "../../../runtime/support/reply.ts";
import { packageRoot } from "../../package/root.ts";
import type { Host } from "./engine.ts";
import { type DevServer, startDevServer } from "./server.ts";

const EXAMPLES_FOLDER = path.join(packageRoot, "examples");

/** Starts an example when the tools' home page leads to it: on a port of its own, so that it shares no origin with them. */
export class Examples {
  readonly #host: Host;
  readonly #started = new Map<string, Promise<DevServer>>();
  #scratch: string | undefined;

  constructor(host: Host) {
    this.#host = host;
  }

  /** Undefined unless the query's `name` is that of an installed example. */
  async redirect(query: string): Promise<Reply | undefined> {
    const name = new URLSearchParams(query).get("name") ?? "";
    if (!/^[\w-]+$/.test(name) || !fs.existsSync(path.join(EXAMPLES_FOLDER, name, "atp.config.json"))) return undefined;
    if (!this.#started.has(name)) this.#started.set(name, this.#start(name));
    return textReply(302, "Found", "Location", (await this.#started.get(name)!).url);
  }

  async close(): Promise<void> {
    await Promise.allSettled([...this.#started.values()].map(async (server) => (await server).close()));
    if (this.#scratch) fs.rmSync(this.#scratch, { recursive: true, force: true });
  }

  /** An example never sees the user's database or data folder. */
  #start(name: string): Promise<DevServer> {
    const data = path.join((this.#scratch ??= fs.mkdtempSync(path.join(os.tmpdir(), "atpc-"))), name);
    fs.mkdirSync(data);
    const env = { ...this.#host.env, ATP_DATABASE_URL: `sqlite:${data}/site.db`, ATP_DATA_DIR: data };
    const folder = path.join(EXAMPLES_FOLDER, name);
    return startDevServer([{ folder, prefix: "", env, log: this.#host.log, onDiagnostics() {} }], 0);
  }
}
