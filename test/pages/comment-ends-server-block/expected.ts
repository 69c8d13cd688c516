// Compiled by atpc from page.atp.
import { fixed, type Page } from "atpc/runtime";

const text1 = fixed("<p>");
const text2 = fixed("</p>\n");

export function render(page: Page): void {
  const out = page.out;

  var n: number = 1; // count
  out.text(text1);
  out.html(n);
  out.text(text2);
}
