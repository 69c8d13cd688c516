import { inTurn, makePosts } from "./variants.ts";

const SENTENCES = [
  "The order was packed on Monday and left the depot before noon.",
  "We could not find the invoice that you mention in your letter.",
  "Use <b> and </b> round a word to make it stand out in the list.",
  "Smith & Sons will send the remaining parts early next week.",
  `The label says "handle with care", and it is meant seriously.`,
  "Payment is due within thirty days of the date of delivery.",
];

const next = inTurn(64, () => makePosts(10, SENTENCES, 32));

export function nextData(): object {
  return next();
}
