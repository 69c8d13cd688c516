// Compiled by atpc from page.atp.
import { type Dynamic, fixed, type Page } from "atpc/runtime";
import * as globals from "#globals";

const text1 = fixed("<p>");
const text2 = fixed("</p>\n");

export async function render(page: Page): Promise<void> {
  const out = page.out;
  const rate = page.blocking(globals.rate);

  async function price(n: number): Promise<number> {
    return n * ((await rate("EUR")) as Dynamic);
  }
  out.text(text1);
  out.html(await price(2));
  out.text(text2);
}
