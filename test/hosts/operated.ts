import assert from "node:assert/strict";
import type { TestContext } from "node:test";
import { type Server, startServer } from "../support/processes.ts";

export interface OperatedServer extends Server {
  /** The status and the body. Each request has a connection of its own, and a minute. */
  ask(target: string, init?: RequestInit): Promise<string>;
  /** All that it has logged since it began to listen. */
  log(): string;
}

/** Serves a build with these environment variables, under a cap on memory, until the test ends. */
export async function operate(t: TestContext, build: string, env = {}, ...flags: string[]): Promise<OperatedServer> {
  // A supervised process is given its PORT, which must stand.
  const setting = `data:text/javascript,${encodeURIComponent(`Object.assign(process.env, ${JSON.stringify(env)})`)}`;
  const server = await startServer(build, "--max-old-space-size=200", "--import", setting, ...flags);
  let log = "";
  server.process.stderr!.on("data", (chunk) => (log += chunk));
  t.after(async () => {
    const killing = setTimeout(() => server.process.kill("SIGKILL"), 30_000);
    const status = await server.stop();
    clearTimeout(killing);
    assert.equal(status, 0, log);
  });
  async function ask(target: string, init?: RequestInit): Promise<string> {
    const headers = { Connection: "close", ...init?.headers };
    const response = await fetch(server.url + target, { ...init, headers, signal: AbortSignal.timeout(60_000) });
    return `${response.status} ${(await response.text()).trim()}`;
  }
  return { ...server, ask, log: () => log };
}
