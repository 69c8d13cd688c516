import assert from "node:assert/strict";
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { on, once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { packageRoot } from "../../compiler/package/root.ts";
import { makeFolder } from "./folders.ts";

export interface Ended {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** What a build says of its progress, once it has taken five seconds. */
const PROGRESS = /^(Compiling page \d+ of \d+|Bundling|Writing)\n/gm;

export function node(cwd: string, args: string[], env: Record<string, string> = {}): Ended {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    encoding: "utf8",
    env: { ...process.env, ...env },
    timeout: 300_000,
  });
  return { status, stdout, stderr };
}

/** Runs the command line as a user does. */
export function atpc(cwd: string, ...args: string[]): Ended {
  const ended = node(cwd, [path.join(packageRoot, "compiler/cli/atpc.js"), ...args]);
  return { ...ended, stderr: ended.stderr.replace(PROGRESS, "") };
}

/** Waits until a process prints a match. Fails if it ends first. */
export async function printed({ stdout }: Pick<ChildProcess, "stdout">, pattern: RegExp): Promise<RegExpExecArray> {
  const signal = AbortSignal.timeout(120_000);
  let text = "";
  for await (const [chunk] of on(stdout!, "data", { signal, close: ["end"] })) {
    const match = pattern.exec((text += chunk));
    if (match) return match;
  }
  assert.fail(`the process ended without printing ${pattern}: ${text}`);
}

export function typeCheck(build: string): Ended {
  return node(build, [path.join(packageRoot, "node_modules/typescript/bin/tsc"), "-p", "src"]);
}

/** Builds a site and gives a copy of the output, in a folder with nothing else round it. */
export function buildElsewhere(site: string): string {
  const [out, copy] = [makeFolder(), makeFolder()];
  const { status, stderr } = atpc(site, "build", "--out", out);
  assert.equal(status, 0, stderr);
  fs.cpSync(out, copy, { recursive: true });
  fs.rmSync(out, { recursive: true });
  return copy;
}

export interface Server {
  url: string;
  process: ChildProcess;
  /** Settles once the server has logged a match. */
  logged(pattern: RegExp): Promise<void>;
  /** Sends SIGTERM and gives the exit status. */
  stop(): Promise<number | null>;
}

/** Serves a build on a free port of the loopback address. */
export async function startServer(build: string, ...flags: string[]): Promise<Server> {
  const child = spawn(process.execPath, ["--disallow-code-generation-from-strings", ...flags, "index.mjs"], {
    cwd: build,
    env: { PORT: "0" },
  });
  let log = "";
  child.stderr.on("data", (chunk) => (log += chunk));
  const exit = once(child, "exit");
  const [greeting] = await Promise.race([once(child.stdout, "data"), exit]);
  const url = /http:\S+(?=\/)/.exec(String(greeting))?.[0];
  assert.ok(url, log);
  return {
    url,
    process: child,
    async logged(pattern) {
      const signal = AbortSignal.timeout(60_000);
      while (!pattern.test(log)) await once(child.stderr, "data", { signal }).catch(() => assert.match(log, pattern));
    },
    async stop() {
      child.kill("SIGTERM");
      return (await exit)[0];
    },
  };
}

/** Sends a path exactly as it is spelt, which `fetch` would not, and leaves the response unread. */
export function rawGet({ url }: Server, target: string): Promise<http.IncomingMessage> {
  return new Promise((resolve, reject) => http.get(url, { path: target, agent: false }, resolve).on("error", reject));
}
