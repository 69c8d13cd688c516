// Compiled by atpc from page.atp.
import { type Page } from "atpc/runtime";
import * as globals from "#globals";

export async function render(page: Page): Promise<void> {
  const out = page.out;
  const rate = page.blocking(globals.rate);

  async function price(n: number): Promise<number> {
    return n * (await rate("EUR"));
  }
  out.write`<p>`;
  out.write`${await price(2)}</p>\n`;
}
