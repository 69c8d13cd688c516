import type { Message } from "./orders.ddl.d.ts";
import { noSuchPart, PARTS } from "./parts.ts";

const BY_COURIER = 1;
const COURIER_CENTS = 900;

/** ORDER-SVR */
export default function priceOrder({ read, reply }: Message): Uint8Array {
  const { customer, shipping, order_line: lines } = read("order_request");
  const unknown = lines.find(({ sku }) => !PARTS.has(sku));
  if (unknown) return reply("error_reply", { reply_code: 1, reason: noSuchPart(unknown.sku) });
  const priced = lines.map(({ sku, quantity }) => {
    const { description, cents } = PARTS.get(sku)!;
    return { description, cents: cents * quantity };
  });
  const total = priced.reduce((sum, { cents }) => sum + cents, shipping === BY_COURIER ? COURIER_CENTS : 0);
  return reply("order_reply", {
    deliver_to: `${customer.name} ${customer.postcode}`,
    shipping,
    total: total / 100,
    priced_line: priced.map(({ description, cents }) => ({ description, amount: cents / 100 })),
  });
}
