import type { Setup } from "./database.ts";
import type { Executor } from "./executor.ts";

/** Fills an empty database. That is rare, so what it takes is loaded only now. */
export async function runSetup(executor: Executor, setup: Setup): Promise<void> {
  const { applySetup } = await import("./scripts/apply.ts");
  await applySetup(executor, setup);
}
