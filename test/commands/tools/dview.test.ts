import assert from "node:assert/strict";
import { after, describe, test } from "node:test";
import { withoutBrowser } from "../../support/browser.ts";
import { MODES, runSite } from "../../support/site.ts";
import { checkScreen, follow, press, serveTools } from "./frame.ts";
import { rowsOf, SAMPLE_SITE } from "./message-site.ts";

/** Prints the facts of each field and the bytes of a full message, for the dictionary's layout and then the pasted one. */
const COMPARISON = `
var VALUES = { code: "-2", name: "ab", length: "12.34", big: "9007199254740993", tiny: "200", right_end: "xy",
  leading: "-12.5", embedded: "-42", packed: "-1234", ratio: "2.5", wave: "1,2", flag: "1", low: "5", high: "-3",
  colour: "5", remark: "hello", born: "2001-02-03", maybe: "12", stamp: "1259", letter: "z" };
function facts(field) {
  var all = atp.describe(field);
  return [all.name, all.level, all.type, all.structure, all.offset, all.length, all.decimals, all.bit_offset,
    all.bit_length, all.subscript_multipliers, all.occurs_max, all.fields.map(facts)];
}
function show(layout) {
  var buffer = new atp.buffer("cobol"), line = [JSON.stringify(facts(layout))];
  for (var name in VALUES) buffer.setData(VALUES[name], layout[name]);
  buffer.setData("abc", layout.shelf.fields, 1);
  buffer.setData("258", layout.shelf.bin, 1, 2);
  line.push(escape(buffer.getBinary(layout)), buffer.getData(layout.parts.mm));
  buffer.setData(null, layout.maybe);
  line.push(escape(buffer.getBinary(layout.maybe)), buffer.getData(layout.maybe));
  try { buffer.setData("12345", layout.packed); } catch (error) { line.push(error.message); }
  println(line.join(" "));
}
show(new atp.dictionary("everything.ddl").element.everything);
show(defarray_everything(def_everything()));`;

describe("dview", { skip: withoutBrowser }, async () => {
  const tools = await serveTools(SAMPLE_SITE);
  after(tools.close);

  test("leads from a dictionary's name to a layout's fields and bytes", async () => {
    const page = await tools.open("dview/");
    await checkScreen(page, "dview-start");
    await page.getByLabel("Dictionary").fill("<b>none");
    await press(page, "Set Dictionary");
    assert.match(await page.getByRole("alert").innerText(), /^<b>none is no dictionary/);
    await follow(page, "Reset");
    assert.equal(await page.getByLabel("Dictionary").inputValue(), "");
    await follow(page, "=orders_ddl");
    await checkScreen(page, "dview-layouts");
    await follow(page, "order_reply");
    await checkScreen(page, "dview-details");
    const rows = await rowsOf(page, ".tree");
    assert.equal(rows[4], "1|total|Binary 32 signed|4|32|4|1|2|");
    assert.equal(rows[6], "1|priced_line|Group||38|21|0\u00a0to\u00a04|0|depending on line_count");
    assert.equal(await page.getByTitle("amount[3]: 5 bytes at 117").count(), 1);
  });

  test("draws fillers and shared words, and only the start of a huge layout", async () => {
    const page = await tools.open("dview/?dictionary=everything.ddl&layout=everything");
    await checkScreen(page, "dview-everything");
    assert.equal(await page.getByTitle("filler: 1 byte at 5", { exact: true }).count(), 1);
    assert.equal(await page.getByTitle("low, high: 2 bytes").count(), 1);
    const huge = await tools.fetch("dview/?dictionary=everything.ddl&layout=huge");
    assert.match(await huge.text(), /The picture stops at byte 768/);
    assert.equal((await tools.fetch("dview/?dictionary=everything.ddl&layout=push")).status, 404);
  });

  test("its constructors give the same facts and bytes as the dictionary", async () => {
    const page = await tools.open("dview/?dictionary=everything.ddl&layout=everything");
    const pasted = (await page.locator("pre.code").allTextContents()).join("");
    const files = {
      "everything.ddl": SAMPLE_SITE["everything.ddl"],
      "page.atp": `<SERVER>${pasted}${COMPARISON}</SERVER>`,
    };
    for (const mode of MODES) {
      const { text, diagnostics, log } = await runSite(files, { mode });
      const [fromDictionary, fromConstructors] = text.split("\n");
      assert.deepEqual([...diagnostics, ...log], []);
      assert.match(fromDictionary, / %FF%FEab%20%00%00%00%04%D2.* 59 .*overflow/);
      assert.equal(fromConstructors, fromDictionary);
    }
  });
});
