import assert from "node:assert/strict";
import { after, describe, test } from "node:test";
import { withoutBrowser } from "../../support/browser.ts";
import { runSite } from "../../support/site.ts";
import { checkScreen, follow, press, serveTools } from "./frame.ts";
import { rowsOf, SAMPLE_SITE } from "./message-site.ts";

describe("jud", { skip: withoutBrowser }, async () => {
  const files = { ...SAMPLE_SITE, "more.fml": "*base 3000\nTHUMB 1 carray -\n" };
  const tools = await serveTools(files);
  after(tools.close);

  test("picks fields, calls a service and shows the reply", async () => {
    const page = await tools.open("jud/");
    await checkScreen(page, "jud-start");
    await follow(page, "stock.fml");
    await checkScreen(page, "jud-all");
    await press(page, "Select fields only");
    await page.getByLabel("SKU").check();
    await checkScreen(page, "jud-select");
    await press(page, "Show selected fields");
    assert.equal(await page.locator("textarea").count(), 1);
    await page.getByLabel("Values of SKU").fill("BOLT\nNUT");
    await page.getByLabel("TMF").selectOption("commit");
    await press(page, "Do tpcall");
    await page.getByText("What was sent").click();
    await checkScreen(page, "jud-reply");
    assert.match(await page.getByRole("status").innerText(), /STOCK answered.*The transaction is committed/);
    assert.deepEqual((await rowsOf(page, "#reply")).slice(0, 4), [
      "ON_HAND|0|long|1200",
      "ON_HAND|1|long|800",
      "PRICE|0|double|0.35",
      "PRICE|1|double|0.2",
    ]);

    await page.getByLabel("Values of SKU").fill("<b>NAIL");
    await press(page, "Do tpcall");
    await checkScreen(page, "jud-failure");
    assert.match(await page.getByRole("status").innerText(), /error 11: TPESVCFAIL.*return code is 1.*aborted/);
    assert.match((await rowsOf(page, "#reply"))[0], /^STATLIN\|0\|string\|There is no part "<b>NAIL"/);
    await follow(page, "Reset");
    assert.equal(await page.getByLabel("Values of SKU").inputValue(), "");
  });

  test("takes bytes and views, refuses a bad number, and gives script that sends the same", async () => {
    const page = await tools.open("jud/?tables=stock.fml,more.fml&service==loopback");
    await page.getByLabel("Values of THUMB").fill("\\00\\\\\\ff");
    await page.getByLabel("Values of SKU").fill("\n</SERVER>");
    await page.getByLabel("Values of ON_HAND").fill("12x");
    await press(page, "Do tpcall");
    assert.match(await page.getByRole("alert").innerText(), /ON_HAND\[0\] is not a whole number/);
    await page.getByLabel("Values of ON_HAND").fill("");
    await page.getByLabel("ON_HAND", { exact: true }).uncheck();
    await press(page, "Do tpcall");
    assert.deepEqual(await rowsOf(page, "#reply"), [
      "SKU|0|string|",
      "SKU|1|string|</SERVER>",
      "THUMB|0|carray|\\00\\\\\\ff",
    ]);

    const printing = "print(request.reply.getData(fields1.SKU, 1), escape(request.reply.getData(fields2.THUMB)))";
    const pasted = `<SERVER>${await page.locator("#script").textContent()}${printing}</SERVER>`;
    assert.equal((await runSite({ ...files, "page.atp": pasted }, { mode: "compiled" })).text, "</SERVER>%00%5C%FF");

    await page.getByLabel("Values of SKU").fill("NUT");
    await page.getByLabel("View").fill("brief");
    await press(page, "Do tpcall");
    assert.deepEqual(await rowsOf(page, "#reply"), ["SKU|0|string|NUT"]);
  });

  test("calls nothing without a POST that has the token", async () => {
    assert.doesNotMatch(await (await tools.fetch("jud/?tables=stock.fml&do=call")).text(), /answered/);
    const body = new URLSearchParams({ do: "call" });
    assert.equal((await tools.fetch("jud/?tables=stock.fml", { method: "POST", body })).status, 403);
    assert.match(await (await tools.fetch("jud/?tables=none")).text(), /none is no field table/);
  });
});
