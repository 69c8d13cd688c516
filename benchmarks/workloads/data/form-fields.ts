import { below, inTurn, NAMES, pick } from "./variants.ts";

const LABELS = ["Name", "Street", "Town", "Postcode", "Phone", "Quantity", "Reference", "Note"];

function makeField(_: unknown, n: number): object {
  const label = pick(LABELS);
  const name = `${label.toLowerCase()}${n}`;
  return {
    name,
    label,
    kind: pick(["text", "wide", "number"]),
    value: pick(NAMES),
    count: 5 + below(40),
    help: `/help/${name}`,
  };
}

const next = inTurn(64, () => ({ id: below(100_000), fields: Array.from({ length: 40 }, makeField) }));

export function nextData(): object {
  return next();
}
