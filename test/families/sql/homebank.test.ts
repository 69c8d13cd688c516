import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { packageRoot } from "../../../compiler/package/root.ts";
import { makeFolder, readFolder } from "../../support/folders.ts";
import { atpc, buildElsewhere, startServer } from "../../support/processes.ts";
import { openBrowser, resize, withoutBrowser } from "../../support/browser.ts";

const site = path.join(packageRoot, "examples/homebank");

test("the bank has nothing for atpc check to report", () => {
  const { status, stderr } = atpc(site, "check", "--deny-warnings");
  assert.equal(status, 0, stderr);
});

test("the bank, in a browser", { skip: withoutBrowser }, (t) => useBank(t, site));

test("the bank with every page ejected and the ATP gone", { skip: withoutBrowser }, async (t) => {
  const folder = makeFolder(readFolder(site));
  const pages = fs.readdirSync(folder).filter((name) => name.endsWith(".atp") && name !== ".atp");
  const { stdout } = atpc(folder, "eject", ...pages);
  assert.match(atpc(folder, "verify", "--coverage", "0").stdout, /no differences/);
  for (const [, name] of stdout.matchAll(/^ {2}(.+)$/gm)) fs.rmSync(path.join(folder, name));
  assert.deepEqual(
    Object.keys(readFolder(folder)).filter((name) => /\.(atp|inc)$/.test(name)),
    [],
  );
  assert.equal(atpc(folder, "check", "--deny-warnings").stdout, "Checked 6 pages: nothing to report.\n");
  await useBank(t, folder);
});

async function useBank(t, folder) {
  const server = await startServer(buildElsewhere(folder));
  t.after(() => server.stop());
  const browser = await openBrowser();
  t.after(() => browser.close());
  const context = await browser.newContext({ viewport: { width: 960, height: 720 }, baseURL: server.url });
  const page = await context.newPage();
  const shoot = async (name: string) => {
    if (process.env.SCREENSHOTS) await page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`) });
  };
  const send = async (button: string, fields: Record<string, string>) => {
    for (const [label, value] of Object.entries(fields)) await page.getByLabel(label).fill(value);
    await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name: button }).click()]);
    return page.innerText("main");
  };
  const visit = async (url: string) => (await page.goto(url), page.innerText("main"));
  const post = async (url: string, form: Record<string, string>) => (await context.request.post(url, { form })).text();

  await t.test("signs in with the right password alone", async () => {
    assert.match(await visit("/statement.atp"), /^Sign in/);
    await shoot("signin");
    assert.match(await send("Sign in", { "Customer number": "1001", Password: "wrong" }), /do not go together/);
    assert.match(await send("Sign in", { Password: "homebank" }), /Corner Bakery.*3,774\.64.*12,031\.25.*15,805\.89/s);
    await shoot("accounts");
  });

  await t.test("refuses transfers that cannot be made, and pays one that can", async () => {
    await visit("/transfer.atp");
    assert.match(await send("Pay", { "To account": "10020001", Amount: "3774.65" }), /not enough money/);
    await shoot("refusal");
    assert.match(await send("Pay", { Amount: "-5" }), /amount such as/);
    assert.match(await send("Pay", { "To account": "99999999", Amount: "5" }), /no account 99999999/);
    assert.match(
      await send("Pay", { "To account": "10020001", Amount: "74.6", Note: "<b>Flour" }),
      /74\.60 has been paid/,
    );
    assert.match(await visit("/statement.atp"), /To 10020001: <b>Flour\s+-74\.60\s+3,700\.04/);
    await shoot("statement");
    await resize(page, 360);
    await shoot("statement-narrow");
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 360);
  });

  await t.test("pays once for a form sent twice, and never without its token or from another's account", async () => {
    await visit("/transfer.atp");
    const [token, reference] = await Promise.all(
      ["token", "reference"].map((name) => page.inputValue(`main [name=${name}]`)),
    );
    const form = { token, reference, source: "10010001", target: "10010002", amount: "0.04" };
    assert.match(await post("/transfer.atp", { ...form, token: "" }), /had expired/);
    assert.match(await post("/transfer.atp", { ...form, source: "10020001" }), /your own accounts/);
    for (const text of await Promise.all([1, 2].map(() => post("/transfer.atp", form))))
      assert.match(text, /has been paid/);
    assert.match(await visit("/"), /3,700\.00.*12,031\.29/s);
    assert.match(await visit("/statement.atp?account=10020001"), /Your accounts/);
  });

  await t.test("changes the address", async () => {
    await visit("/address.atp");
    assert.match(await send("Save address", { Street: `1 "O'Neil" Straße` }), /has been changed/);
    assert.equal(await page.getByLabel("Street").inputValue(), `1 "O'Neil" Straße`);
  });

  await t.test("takes no altered cookie, and signs out", async () => {
    const [cookie] = await context.cookies();
    assert.ok(cookie.httpOnly);
    await context.addCookies([{ ...cookie, value: cookie.value.replace(/^1001/, "1002") }]);
    assert.match(await visit("/"), /^Sign in/);
    await context.addCookies([cookie]);
    await visit("/");
    assert.match(await send("Sign out", {}), /signed out/);
    assert.match(await visit("/"), /^Sign in/);
  });
}
