// Compiled by atpc from page.atp.
import { type Page } from "atpc/runtime";

export function render(page: Page): void {
  const out = page.out;

  var n = 1; // count
  out.write`<p>${n}</p>\n`;
}
