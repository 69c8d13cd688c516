import { fork } from "node:child_process";
import { nextMessage } from "../render.ts";
import { type Spread, takeTurns } from "../rounds.ts";
import { scratchFolder } from "../scratch.ts";
import { atpSite, markoSite, svelteSite } from "./pages.ts";

const SITES = {
  atpc: ["atpc", atpSite(1000)],
  svelte: ["Svelte", svelteSite(1000)],
  marko: ["Marko", markoSite(1000)],
  tenfoldPages: ["atpc", atpSite(10_000)],
  longPage: ["atpc", atpSite(1, 1000)],
  tenfoldLength: ["atpc", atpSite(1, 10_000)],
} as const;

/** Milliseconds for each site, in a new process each round, without the time that the compiler takes to load. */
export async function measureCompiles(rounds: number): Promise<Record<keyof typeof SITES, Spread>> {
  const runs = Object.values(SITES).map(([compiler, files]) => [compiler, scratchFolder(files)]);
  const spreads = await takeTurns(runs, rounds, (args) =>
    nextMessage<number>(fork(new URL("compiler-process.ts", import.meta.url), args)),
  );
  return Object.fromEntries(Object.keys(SITES).map((name, i) => [name, spreads[i]])) as Record<
    keyof typeof SITES,
    Spread
  >;
}
