// Compiled by atpc from page.atp.
import { type Page } from "atpc/runtime";

export function render(page: Page): void {
  const out = page.out;

  function heading(title: string): void {
    out.write`<h1>${title}</h1>\n`;
  }
  heading("Rates & fees");
}
