// Compiled by atpc from page.atp.
import { fixed, type Page } from "atpc/runtime";

const text1 = fixed("<h1>");
const text2 = fixed("</h1>\n");

export function render(page: Page): void {
  const out = page.out;

  function heading(title: string): void {
    out.text(text1);
    out.html(title);
    out.text(text2);
  }
  heading("Rates & fees");
}
