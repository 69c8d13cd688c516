import { fork } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import type { GatewayResult } from "../../runtime/hosts/lambda/result.ts";
import { makeFolder } from "../support/folders.ts";
import { startWorker } from "./builds.ts";
import { fromResult, toEvent } from "./gateway.ts";

/** One running copy of a serverless build. */
export interface Instance {
  ask(target: string, init?: RequestInit): Promise<Response>;
  /** Settles once it has logged a match. */
  logged(pattern: RegExp): Promise<void>;
  stop(): Promise<void>;
}

const BOOTSTRAP = `const loading = import(process.argv[2]);
  process.on("message", async (event) => process.send(await (await loading).handler(event)));`;

/** A process of its own that takes one event at a time, as on Lambda. */
export function startLambda(out: string, env: Record<string, string>): Instance {
  const child = fork(
    path.join(makeFolder({ "bootstrap.mjs": BOOTSTRAP }), "bootstrap.mjs"),
    [path.join(out, "index.mjs")],
    {
      cwd: out,
      env: { AWS_LAMBDA_FUNCTION_NAME: "site", ...env },
      execArgv: ["--disallow-code-generation-from-strings"],
      silent: true,
    },
  );
  let log = "";
  child.stderr!.on("data", (chunk) => (log += chunk));
  const exit = once(child, "exit");
  let turn: Promise<unknown> = Promise.resolve();
  async function invoke(request: Request): Promise<Response> {
    child.send(await toEvent("HTTP API 2.0", request));
    const [result] = await Promise.race([once(child, "message"), exit]);
    if (!result?.statusCode) throw new Error(`the function's process ended: ${log}`);
    return fromResult("HTTP API 2.0", result as GatewayResult);
  }
  return {
    ask: (target, init) => (turn = turn.then(() => invoke(new Request(`https://example.test${target}`, init)))),
    async logged(pattern) {
      const signal = AbortSignal.timeout(20_000);
      while (!pattern.test(log))
        await once(child.stderr!, "data", { signal }).catch(() => Promise.reject(new Error(log)));
    },
    async stop() {
      child.kill();
      await exit;
    },
  };
}

export async function startInWorkerd(...args: Parameters<typeof startWorker>): Promise<Instance> {
  const { url, logged, stop } = await startWorker(...args);
  return { ask: (target, init) => fetch(url + target, { redirect: "manual", ...init }), logged, stop };
}
