// Compiled by atpc from page.atp.
import { type Page } from "atpc/runtime";

interface Part {
  name: string;
  price: number;
}

export function render(page: Page): void {
  const out = page.out;
  const atp = page.atp;
  let i!: number;

  // The stock, cheapest first.
  var parts: Part[] = [{ name: "Nuts & bolts", price: 4.5 }, { name: '3" hinge', price: 1200 }];
  out.write`<table>\n`;
  for (i = 0; i < parts.length; i++) {
    page.tick();
    out.write`<tr><td><a href="part.atp?n=${i}">${parts[i].name}</a><td>${atp.formatMoney(parts[i].price)}\n`;
  }
  out.write`</table>\n`;
}
