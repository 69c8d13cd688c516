import { inTurn, makeTable } from "./variants.ts";

const next = inTurn(4, (variant) => makeTable(variant, 10_000));

export function nextData(): object {
  return next();
}
