import { type ChildProcess, fork } from "node:child_process";
import type { Sample } from "./engine-process.ts";
import type { Engine } from "./engines/index.ts";

/** Times are microseconds a render: the median of the rounds, and their quartiles. */
export interface Measurement extends Sample {
  engine: Engine;
  median: number;
  low: number;
  high: number;
}

export interface Plan {
  rounds: number;
  roundMilliseconds: number;
  warmUpMilliseconds: number;
}

/** One engine runs at a time. They take turns, so that a slow spell of the machine falls on all of them. */
export async function measure(workload: string, engines: readonly Engine[], plan: Plan): Promise<Measurement[]> {
  const children = engines.map(({ label }) => fork(new URL("engine-process.ts", import.meta.url), [label, workload]));
  try {
    const samples = await Promise.all(children.map((child) => nextMessage<Sample>(child)));
    const odd = samples.findIndex(({ digest }) => digest !== samples[0].digest);
    if (odd >= 0)
      throw new Error(`${workload}: the output of ${engines[odd].label} is not that of ${engines[0].label}`);

    for (const child of children) await runRound(child, plan.warmUpMilliseconds);
    const times = engines.map((): number[] => []);
    for (let round = 0; round < plan.rounds; round++) {
      for (let turn = 0; turn < children.length; turn++) {
        const index = (round + turn) % children.length;
        times[index].push(await runRound(children[index], plan.roundMilliseconds));
      }
    }
    return engines.map((engine, index) => ({ engine, ...samples[index], ...quartiles(times[index]) }));
  } finally {
    for (const child of children) child.kill();
  }
}

function runRound(child: ChildProcess, milliseconds: number): Promise<number> {
  child.send(milliseconds);
  return nextMessage(child);
}

function nextMessage<T>(child: ChildProcess): Promise<T> {
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(new Error(`${child.spawnargs.slice(-2).join(" on ")} ended early`));
    child.once("exit", fail).once("message", (message) => {
      child.off("exit", fail);
      resolve(message as T);
    });
  });
}

function quartiles(times: readonly number[]): Pick<Measurement, "low" | "median" | "high"> {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share: number): number => sorted[Math.round((sorted.length - 1) * share)];
  return { low: at(0.25), median: at(0.5), high: at(0.75) };
}
