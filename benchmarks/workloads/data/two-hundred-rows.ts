import { inTurn, makeTable } from "./variants.ts";

const next = inTurn(64, (variant) => makeTable(variant, 200));

export function nextData(): object {
  return next();
}
