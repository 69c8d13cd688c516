import { below, inTurn, NAMES, pick } from "./variants.ts";

const next = inTurn(64, () => ({ name: pick(NAMES), count: below(1000) }));

export function nextData(): object {
  return next();
}
