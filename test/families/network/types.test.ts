import assert from "node:assert/strict";
import { test } from "node:test";
import { makeFolder } from "../../support/folders.ts";
import { buildElsewhere, typeCheck } from "../../support/processes.ts";
import { S } from "../../support/cases.ts";
import { SHOP_FIELDS } from "../tuxedo/shop.ts";

test("pages that use the network and TUXEDO pass tsc, but for what is misspelt", () => {
  const site = makeFolder({
    shopflds: `${SHOP_FIELDS}name 7 string\n`,
    "right.atp": S(`
      var s = new atp.socket("mail.test", "25"), part; s.setSoTimeout("5"); s.write(1);
      while ((part = s.read()) != null) print(part.length, s.error + 1, s.error_text.length);
      var web = new Inet.HTTP; web.port = "81"; web.timeout += 1; web.url += "/a"; web.POST(); print(web.responseXML.xml);
      for (var i in web.responseHeaderNames) print(web.getResponseHeader(web.responseHeaderNames[i]).length);
      var all = new atp.fml_table("shopflds", "fml32"), some = new atp.fml_table("shopflds", "QTY"), any = new atp.fml_table(part);
      var b = new atp.fml_buffer, reply = null, field = all.QTY; b.view = null;
      b.setData(1, all.ITEM_NO); b.setData(null, some.QTY); b.setData("x", any.WHATEVER, all[part].base + all.element[0].type);
      if (b.tpcall("A", new atp.transaction)) reply = b.reply;
      if (reply != null && b.reply != null) print(reply.getData(field).length, all.name.field_id, some.name.length, new atp.fml_table("shopflds").QTY.type);`),
    "wrong.atp": S(`
      var s = new atp.socket("mail.test", 25), web = new Inet.HTTP(), b = new atp.fml_buffer();
      var all = new atp.fml_table("shopflds"), some = new atp.fml_table("shopflds", "fml", "QTY");
      print(s.errortext, web.get(), b.reply.getdata(), all.ITEM_NUMBER, all.QTY.id, some.PRICE);`),
  });
  const findings = typeCheck(buildElsewhere(site))
    .stdout.split("\n")
    .filter((line) => /^\S/.test(line));
  assert.deepEqual(
    findings.map((line) => /^src\/wrong\.atp\.ts.*?Property '(\w+)'/.exec(line)?.[1] ?? line),
    ["errortext", "get", "getdata", "ITEM_NUMBER", "id", "PRICE"],
  );
});
