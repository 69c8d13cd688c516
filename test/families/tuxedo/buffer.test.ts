import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { MODES } from "../../support/site.ts";
import { FILLED, runShop } from "./shop.ts";

for (const mode of MODES) {
  describe(`FML (${mode})`, () => {
    test("a table gives fields with TUXEDO's identifiers", async () => {
      const { lines } = await runShop(
        `var narrow = new atp.fml_table("shopflds");
        for (var i in t.element) with (t.element[i]) if (i < 6) println([name, type, type_text, base, narrow[name].field_id, field_id]);
        var some = new atp.fml_table("=flds", "THUMB", "QTY"); some.QTY.name = "x";
        println([some, some.name, some.fml_type, some.element.length, some.element.QTY, some.QTY.name, "PRICE" in some]);
        println(new atp.fml_table("/usr/tuxedo/app/SHOPFLDS").element.length, new atp.fml_table("wide.fml").fml_type);
        for (var name of ["shopflds", "tuxedo/shopflds", "nothing", "atp.config.json"])
          try { print(new atp.fml_table(name).element.length, " ") } catch (e) { print(e.code, " ") }
        try { new atp.fml_table("shopflds", name) } catch (e) { print(e.description) }`,
        { mode, config: { defines: { "=flds": "tuxedo/shopflds" } } },
        { "wide.fml": "BIG 9000 string -\r\n\x1a" },
      );
      assert.deepEqual(lines, [
        "ITEM_NO,1,long,2000,10193,33556433",
        "ITEM_NAME,5,string,2000,42962,167774162",
        "QTY,0,short,2100,2101,2101",
        "PRICE,4,double,2100,34870,134219830",
        "GRADE,2,char,2100,18487,67110967",
        "THUMB,6,carray,2100,51256,201328696",
        "[object fml_table],=flds,fml,2,[object fml_field],QTY,false",
        "8fml32",
        "8 8 11 11 FBADNAME - shopflds has no field atp.config.json",
      ]);
    });

    test("occurrences fill their gaps and close up", async () => {
      const { lines } = await runShop(
        `b.setData("c", t.ITEM_NAME, 2); b.setData(7, t.QTY, "1"); b.setData("d", t.ITEM_NAME, -1); println(dump(b));
        println(b.setData(null, t.ITEM_NAME), b.setData(null, t.QTY, 1), b.setData(null, t.QTY), " ", dump(b));
        println(b.setData(null, t.QTY), b.error, " ", b.getData(t.ITEM_NAME, 3), " ", b.error_text);
        println(b.getData(t.ITEM_NAME, 1), b.error, b.error_text);
        println(b.setData("x", "QTY"), b.error, b.setData("x", t.ITEM_NAME, 0.5), b.error, b.setData("x", t.ITEM_NAME, 1e9), b.error);
        var small = new atp.fml_buffer(), text = "x".repeat(40000);
        with (small) println(fml_type, setData(text, t.THUMB), setData(text, t.THUMB), setData(text, t.THUMB, 1), error);
        println(small.setData("1", new atp.fml_field("BIG", 0, "short", 0, 9000)), small.error);
        println(b.getData(new atp.fml_field("ALIAS", 5, "string", 2000, 42962), 1), b.getData(new atp.fml_field("ODD", 1, "long", 0, 42962)), b.error);`,
        { mode },
      );
      assert.deepEqual(lines, [
        "QTY=0,7 ITEM_NAME=,,c,d",
        "truetruetrue ITEM_NAME=,c,d",
        "false4 null FNOTPRES - ITEM_NAME has no occurrence 3",
        "c0",
        "false5false13false3",
        "fmltruetruefalse3",
        "false5",
        "cnull5",
      ]);
    });

    const CONVERSIONS = `function put(text, field) { print(b.setData(text, field) ? b.getData(field) : "!" + b.error, " ") }
      put(" +007 ", t.QTY); put("-9223372036854775808", t.ITEM_NO); put("1.20e2", t.ITEM_NO); put("0.1", t.WEIGHT); put("1e-9", t.PRICE);
      put("32768", t.QTY); put("9223372036854775808", t.ITEM_NO); put("1e39", t.WEIGHT); put("\u65e5", t.THUMB); println();
      put("-2.9", t.QTY); put("12 pcs", t.QTY); put("", t.PRICE); put("XYZ", t.GRADE); put("a\\0b", t.ITEM_NAME);`;
    const EXACT = "7 -9223372036854775808 120 0.1 1e-9 !13 !13 !13 !6 ";

    test("what ATP lost in silence is logged, and overflow is an error", async () => {
      const { lines, log } = await runShop(CONVERSIONS, { mode });
      assert.deepEqual(lines, [EXACT, "-2 12 0 X a"]);
      assert.equal(log.split("\n").length, 5);
      assert.match(log, /page\.atp: QTY lost its decimals/);
    });

    test("strictData refuses it", async () => {
      const { lines } = await runShop(CONVERSIONS, { mode, config: { strictData: true } });
      assert.deepEqual(lines, [EXACT, "!13 !13 !13 !13 !13"]);
    });

    test("=loopback answers with a copy", async () => {
      const { lines } = await runShop(
        `fill(); print(b.reply, " "); show("=loopback"); b.reply.setData("4", t.QTY); println(b.getData(t.QTY), b.reply.fml_type);
        show("NOSUCH"); println(b.error_text); show(); show("=loopback", "no transaction");
        var tx = new atp.transaction(); b.tpcall("=LOOPBACK", tx); print(tx.status, " "); tx.commit(); println(tx.status);
        show("=loopback", tx); println(tx.error);`,
        { mode },
      );
      assert.deepEqual(lines, [
        `null true 0 ${FILLED}`,
        "3fml32",
        "false 6 none",
        "TPENOENT - no such service",
        "false 4 none",
        "false 4 none",
        "active committed",
        "false 14 none",
        "78",
      ]);
    });

    test("a view carries what it maps, as far as it has room", async () => {
      const { lines, log } = await runShop(
        `fill(); b.setData("third", t.ITEM_NAME, 2); b.view = "order"; show("=loopback"); println(b.view, b.reply.view);
        b = new atp.fml_buffer(); b.view = "order"; b.setData("0", t.ITEM_NO); b.setData("0", t.PRICE); show("=loopback");
        b.view = "receipt"; b.setData("5", t.QTY, 1); show("=loopback");
        b.view = "flags"; b.setData("in", t.ITEM_NAME); b.setData("A", t.GRADE); b.setData("x", t.THUMB); b.setData("***", t.STATLIN); show("=loopback");
        b.view = "nothing"; show("=loopback");`,
        { mode, config: { tuxedo: { viewFiles: ["tuxedo/shop.v", "more.v"] } } },
        {
          "more.v": `VIEW flags
            - name ITEM_NAME 1 S 9 -
            - grade GRADE 1 F - '\\132'
            - thumb THUMB 1 - 2 -
            - stars STATLIN 1 P 4 "*"
            dec_t price PRICE 1 - 9,2 NONE
            short own - 1 N - 0
            END`,
        },
      );
      assert.deepEqual(lines, [
        "true 0 ITEM_NO=9007199254740993 GRADE=A PRICE=1.5 ITEM_NAME=nut,böl THUMB=%00%FF%10",
        "orderorder",
        "true 0 ITEM_NO=0",
        "true 0 QTY=0,5",
        "true 0 PRICE=0 THUMB=x%00",
        "false 15 none",
      ]);
      assert.match(log, /order\.names has room for 2 of 3 values\n.*order\.names was cut to its size of 5$/);
    });
  });
}
