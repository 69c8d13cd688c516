import assert from "node:assert/strict";
import fs from "node:fs";
import { after, describe, test } from "node:test";
import { makeFolder } from "../../support/folders.ts";
import { withoutBrowser } from "../../support/browser.ts";
import { openSite } from "../../support/site.ts";
import { checkScreen, press, serveTools } from "./frame.ts";
import { assertNothingToReport, rowsOf, SAMPLE_SITE } from "./message-site.ts";

const LAYOUT_OPTIONS = ["dictionary", "imbedded", "constructors"];
const ECHO = { dictionary: "everything.ddl", request: "everything", pathmon: "=loopback", server: "ECHO" };

describe("the HTML Forms Generator", { skip: withoutBrowser }, async () => {
  const tools = await serveTools(SAMPLE_SITE);
  after(tools.close);

  async function generate(choices: Record<string, string>) {
    return (await tools.fetch(`forms/?${new URLSearchParams({ ...choices, do: "download" })}`)).text();
  }

  test("makes a page that sends to a server class and shows each kind of reply", async () => {
    const page = await tools.open("forms/?dictionary==orders_ddl");
    await page.getByLabel("order_request is the request").check();
    await page.getByLabel("order_reply is a reply").check();
    await page.getByLabel("error_reply is a reply").check();
    await page.getByLabel("Send in a transaction").check();
    await checkScreen(page, "forms-choices");
    await press(page, "Generate");
    assert.match(await page.getByRole("alert").innerText(), /Only one reply can be the default/);
    await page.getByLabel("Reply Code of order_reply").fill("rc == 0");
    await press(page, "Generate");
    await checkScreen(page, "forms-source");
    assert.deepEqual(page.url().match(/when\.\w+/g), ["when.order_reply"]);
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download").click()]);
    assert.equal(download.suggestedFilename(), "order_request.atp");
    const source = fs.readFileSync(await download.path(), "utf8");
    assert.equal(source, await page.locator("#source").textContent());

    await using site = await serveTools({ ...SAMPLE_SITE, "order.atp": source });
    await assertNothingToReport(site.folder);
    await page.goto(`${site.siteUrl}order.atp`);
    await page.getByLabel("Name").fill("<b>Shop</b>");
    await page.getByLabel("Shipping").selectOption("by_courier");
    for (const [label, text] of Object.entries({
      "Sku 1": "BOLT",
      "Quantity 1": "10",
      "Sku 2": "NUT",
      "Quantity 2": "3",
    }))
      await page.getByLabel(label).fill(text);
    await press(page, "Send");
    await checkScreen(page, "forms-generated");
    assert.match(await page.locator("#reply").innerText(), /committed[^]*<b>Shop<\/b>[^]*by_courier[^]*13\.10/);
    assert.deepEqual((await rowsOf(page, "#reply")).slice(1), ["1|Hex bolt|3.50", "2|Wing nut|0.60"]);
    await page.getByLabel("Sku 2").fill("NAIL");
    await press(page, "Send");
    assert.match(await page.locator("#reply").innerText(), /Reply 1[^]*aborted[^]*There is no part "NAIL"/);
  });

  test("every kind of item makes the round trip, with each layout option", async () => {
    const files: Record<string, string> = { "everything.ddl": SAMPLE_SITE["everything.ddl"] };
    const heading = "`x` <SERVER>";
    for (const layouts of LAYOUT_OPTIONS)
      files[`${layouts}.atp`] = await generate({
        ...ECHO,
        "reply.everything": "on",
        "when.everything": "7",
        layouts,
        heading,
      });
    files["note.atp"] = await generate({ ...ECHO, request: "note", "reply.note": "on", language: "c", tmf: "on" });
    files["lost.atp"] = await generate({
      ...ECHO,
      request: "colour",
      pathmon: "$gone",
      server: '"</SERVER>',
      tmf: "on",
    });
    await assertNothingToReport(makeFolder(files));

    await using site = await openSite(files, { mode: "compiled" });
    const post = async (name: string, ...args: string[]) =>
      (await site.request(name, { args: [...args, "--post"] })).text;
    const shown = (html: string) => [...html.matchAll(/<(?:b|td)>([^<]*)<\//g)].map(([, value]) => value).join("|");
    const typed = "code=7 name=a<b length=-1.5 right_end=xy packed=12 wave=1,2 flag=1 high=-3 colour=5 shelf.1.bin.2=9";
    for (const layouts of LAYOUT_OPTIONS) {
      const html = await post(`${layouts}.atp`, ...typed.split(" ").map((each) => `everything.${each}`));
      assert.equal(
        shown(html).replace(/\| +(?=\||$)/g, "|"),
        "7|a&lt;b|-1.50|0|0|    xy|0.0|0|12|0|1,2|1|0|-3|blue||||||0|0|0||0|0|9|",
        layouts,
      );
      assert.match(html, /<h1>&#96;x&#96; &lt;SERVER&gt;<\/h1>/);
    }
    const refused = await post("dictionary.atp", "everything.tiny=256", "everything.big=x", "everything.name=four");
    assert.match(refused, /everything.name is not valid[^]*everything.big is not valid[^]*everything.tiny: overflow/);
    assert.doesNotMatch(refused, /id="reply"/);
    assert.match(await post("dictionary.atp", "everything.code=8"), /no layout for that reply code/);
    assert.equal(shown(await post("note.atp", "note=hi")), "hi");
    assert.match(await post("lost.atp"), /The send failed with error 90\d/);
  });

  test("a condition is comparisons of rc and nothing else", async () => {
    const withCondition = (commit: string) => generate({ ...ECHO, tmf: "on", commit });
    assert.match(await withCondition("!(rc<010||5>=rc)&&rc!=-1"), /\(!\(rc < 10 \|\| 5 >= rc\) && rc != -1\)/);
    for (const [text, problem] of [
      ["rc = 1", "expected ==, not ="],
      ["rc == total", "expected a number from -32768 to 32767, not total"],
      ["(rc > 1", "expected ) at the end"],
      ["atp.quit()", "expected rc, not atp"],
    ])
      assert.ok((await withCondition(text)).includes(`Commit condition: ${problem}.`), text);
    assert.match(await generate({ ...ECHO, request: "huge" }), /a message holds at most 31000/);
  });
});
