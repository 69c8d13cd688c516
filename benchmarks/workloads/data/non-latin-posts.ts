import { below, inTurn, makePosts } from "./variants.ts";

const SENTENCES = [
  "ご注文の品は月曜日に発送されました。",
  "Заказ отправлен со склада в понедельник.",
  "订单已于周一从仓库发出，请注意查收。",
  "Η παραγγελία στάλθηκε τη Δευτέρα.",
  "تم شحن الطلب يوم الاثنين.",
  "주문하신 상품이 <월요일>에 발송되었습니다 📦",
];

const next = inTurn(64, () => makePosts(60, SENTENCES, 1 + below(4)));

export function nextData(): object {
  return next();
}
