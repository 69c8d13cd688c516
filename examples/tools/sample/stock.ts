import { noSuchPart, PARTS } from "./parts.ts";
import type { Service } from "./tuxedo.d.ts";

export const STOCK: Service = ({ SKU = [...PARTS.keys()] }, call) => {
  const unknown = SKU.find((sku) => !PARTS.has(sku));
  if (unknown !== undefined) return call.fail({ STATLIN: noSuchPart(unknown) }, 1);
  const parts = SKU.map((sku) => PARTS.get(sku)!);
  return {
    SKU,
    DESCRIPTION: parts.map(({ description }) => description),
    PRICE: parts.map(({ cents }) => cents / 100),
    ON_HAND: parts.map(({ onHand }) => onHand),
  };
};
