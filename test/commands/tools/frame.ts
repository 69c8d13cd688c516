import assert from "node:assert/strict";
import path from "node:path";
import type { Browser, Page } from "playwright-core";
import { startDevServer } from "../../../compiler/commands/dev/server.ts";
import { Tools } from "../../../compiler/commands/dev/tools.ts";
import { type Files, makeFolder } from "../../support/folders.ts";
import { openBrowser, resize } from "../../support/browser.ts";

/** Serves a site of these files with the tools on it, as `atpc dev --tools` does. */
export async function serveTools(files: Files, env: Record<string, string> = {}) {
  const folder = makeFolder(files);
  const logged: string[] = [];
  const host = { env, log: (line: string) => logged.push(line) };
  const tools = await Tools.open(host);
  const dev = await startDevServer([{ ...host, folder, prefix: "", tools, onDiagnostics() {} }], 0);
  const url = `${dev.url}_tools/`;
  const authorization = `Basic ${btoa(`tools:${tools.madePassword}`)}`;
  let browser: Browser | undefined;

  async function close() {
    await browser?.close();
    await dev.close();
  }

  return {
    folder,
    logged,
    /** Of the tools' home page. */
    url,
    siteUrl: dev.url,
    /** Signed in, with no browser. No connection is kept: after a test has blocked, the server may close it in use. */
    fetch: (target: string, init: RequestInit = {}) =>
      fetch(url + target, { ...init, headers: { authorization, connection: "close", ...init.headers } }),
    /** A signed-in tab at a path of the tools. */
    async open(target = "") {
      browser ??= await openBrowser();
      const httpCredentials = { username: "tools", password: tools.madePassword! };
      const page = await browser.newPage({ httpCredentials, viewport: { width: 1100, height: 720 } });
      page.setDefaultTimeout(30_000);
      await page.goto(url + target);
      return page;
    },
    close,
    [Symbol.asyncDispose]: close,
  };
}

/** Does something that leads to another page, and waits for that page. */
export async function navigate(page: Page, act: () => Promise<unknown>) {
  await Promise.all([page.waitForEvent("load"), act()]);
}

export const press = (page: Page, name: string) =>
  navigate(page, () => page.getByRole("button", { name, exact: true }).click());

export const follow = (page: Page, name: string) =>
  navigate(page, () => page.getByRole("link", { name, exact: true }).click());

/** Types into the field that the page gives the focus to. A browser does that at a paint, which may follow `load`. */
export async function typeAtAutofocus(page: Page, text: string) {
  await page.locator("[autofocus]:focus").waitFor();
  await page.keyboard.type(text);
}

/**
 * Checks what every screen must keep to: each control has a name, and a narrow window does not scroll sideways.
 * With SCREENSHOTS set to a folder, it leaves a wide and a narrow picture there.
 */
export async function checkScreen(page: Page, name: string) {
  await page.waitForLoadState();
  const unnamed = await page.evaluate(`[...document.querySelectorAll("input:not([type=hidden]), select, textarea")]
    .filter((each) => !each.labels.length && !each.ariaLabel && !each.hasAttribute("aria-labelledby"))
    .map((each) => each.outerHTML)`);
  assert.deepEqual(unnamed, [], name);
  for (const width of [360, 1100]) {
    await resize(page, width);
    const { SCREENSHOTS } = process.env;
    if (SCREENSHOTS) await page.screenshot({ path: path.join(SCREENSHOTS, `${name}-${width}.png`), fullPage: true });
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), width, `${name} scrolls sideways`);
  }
}
