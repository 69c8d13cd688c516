/** What the sample servers sell, by SKU. */
export const PARTS = new Map([
  ["BOLT", { description: "Hex bolt", cents: 35, onHand: 1200 }],
  ["NUT", { description: "Wing nut", cents: 20, onHand: 800 }],
  ["WASHER", { description: "Spring washer", cents: 5, onHand: 0 }],
]);

export const noSuchPart = (sku: string): string => `There is no part "${sku}". Try ${[...PARTS.keys()].join(", ")}.`;
