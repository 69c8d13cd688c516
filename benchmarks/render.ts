import { type ChildProcess, fork } from "node:child_process";
import { parseFragment, serialize } from "parse5";
import type { Engine } from "./engines/index.ts";
import { type Spread, takeTurns } from "./rounds.ts";
import type { Workload } from "./workloads/index.ts";

/** Microseconds a render. */
export interface Measurement extends Spread {
  engine: Engine;
}

const WARM_UP_MILLISECONDS = 1000;
const ROUND_MILLISECONDS = 80;

export async function measureRenders(
  workload: Workload,
  engines: readonly Engine[],
  rounds: number,
): Promise<Measurement[]> {
  const options = { env: { ...process.env, NODE_ENV: "production" } };
  const children = engines.map(({ label }) =>
    fork(new URL("engine-process.ts", import.meta.url), [label, workload.name], options),
  );
  try {
    const pages = (await Promise.all(children.map((child) => nextMessage<string[]>(child)))).map((outputs) =>
      outputs.map(asBrowserSees).join(),
    );
    const odd = pages.findIndex((page) => page !== pages[0]);
    if (odd >= 0)
      throw new Error(`${workload.name}: the output of ${engines[odd].label} is not that of ${engines[0].label}`);
    for (const child of children) await runRound(child, WARM_UP_MILLISECONDS);
    const spreads = await takeTurns(children, rounds, (child) => runRound(child, ROUND_MILLISECONDS));
    return engines.map((engine, index) => ({ engine, ...spreads[index] }));
  } finally {
    for (const child of children) if (child.connected) child.disconnect();
  }
}

/** Engines differ in which characters they escape, in quotes round attributes, and in comments of their own. */
function asBrowserSees(html: string): string {
  return serialize(parseFragment(html)).replace(/<!--.*?-->/g, "");
}

function runRound(child: ChildProcess, milliseconds: number): Promise<number> {
  child.send(milliseconds);
  return nextMessage(child);
}

export function nextMessage<T>(child: ChildProcess): Promise<T> {
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(new Error(`${child.spawnargs.slice(-2).join(" on ")} ended early`));
    child.once("exit", fail).once("message", (message) => {
      child.off("exit", fail);
      resolve(message as T);
    });
  });
}
