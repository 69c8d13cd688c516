// Compiled by atpc from page.atp.
import { type Dynamic, fixed, type Page } from "atpc/runtime";

const text1 = fixed("<table>\n");
const text2 = fixed("<tr><td><a href=\"part.atp?n=");
const text3 = fixed("\">");
const text4 = fixed("</a><td>");
const text5 = fixed("\n");
const text6 = fixed("</table>\n");

export function render(page: Page): void {
  const out = page.out;
  const atp = page.atp;
  let i!: number;

  // The stock, cheapest first.
  var parts: Dynamic[] = [{ name: "Nuts & bolts", price: 4.5 }, { name: '3" hinge', price: 1200 }];
  out.text(text1);
  for (i = 0; i < parts.length; i++) {
    page.tick();
    out.text(text2);
    out.html(i);
    out.text(text3);
    out.html(parts[i].name);
    out.text(text4);
    out.html(atp.formatMoney(parts[i].price));
    out.text(text5);
  }
  out.text(text6);
}
