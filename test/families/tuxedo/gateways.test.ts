import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { MODES } from "../../support/site.ts";
import { FILLED, runShop } from "./shop.ts";
import { restincl, salt } from "./stand-ins.ts";

const FILLED_JSON =
  '{"QTY":3,"ITEM_NO":9007199254740993,"GRADE":"A","PRICE":1.5,"ITEM_NAME":["nut","bölt"],"THUMB":"AP8Q"}';
const ORDER_JSON = '{"grade":"A","item":9007199254740993,"names":["nut","böl"],"thumb":"AP8Q","price":1.5}';
const SALT_ORDER_JSON = '{"GRADE":"A","ITEM_NO":9007199254740993,"ITEM_NAME":["nut","böl"],"THUMB":"AP8Q","PRICE":1.5}';

function configFor(gateway: object, names: string, more?: object) {
  const services = Object.fromEntries(names.split(" ").map((name) => [name, { gateway: "shop" }]));
  return { tuxedo: { viewFiles: ["tuxedo/shop.v"], gateways: { shop: gateway }, services: { ...services, ...more } } };
}

for (const mode of MODES) {
  describe(`TUXEDO gateways (${mode})`, () => {
    test("restincl: buffers, views and each style of error", async () => {
      await using peer = await restincl();
      const failing = "json ubf http crashed html cut unknown";
      const { lines } = await runShop(
        `fill(); show("ECHO"); b.view = "order"; show("RECEIPT"); println(b.view); b.view = "";
        for (var name of "${failing} silent".split(" ")) show(name);
        var tx = new atp.transaction(); show("ECHO", tx); tx.rollback();`,
        {
          mode,
          config: configFor({ kind: "endurox", url: peer.url }, `ECHO ${failing}`, {
            RECEIPT: { gateway: "shop", path: "/receipt" },
            silent: { gateway: "shop", timeoutSeconds: 0.1 },
          }),
        },
      );
      assert.deepEqual(peer.heard.slice(0, 2), [`/ECHO ${FILLED_JSON}`, `/receipt {"order":${ORDER_JSON}}`]);
      assert.deepEqual(lines, [
        `true 0 ${FILLED}`,
        "true 0 QTY=2",
        "receipt",
        "false 11 PRICE=1.5 STATLIN=sold out",
        "false 6 none",
        "false 11 STATLIN=sold out",
        ...[10, 18, 12, 6, 13, 14].map((error) => `false ${error} none`),
      ]);
      assert.equal(peer.heard.filter((line) => line.startsWith("/cut")).length, 1, "a call is never repeated");
    });

    test("restincl: a transaction follows its token to a commit or an abort", async () => {
      await using peer = await restincl();
      const gateway = { kind: "endurox", url: peer.url, transactionPath: "/tx" };
      const config = configFor(gateway, "ECHO json lost doomed", { OTHER: { gateway: "other" } });
      Object.assign(config.tuxedo.gateways, { other: gateway });
      const { lines } = await runShop(
        `b.setData("1", t.QTY);
        for (var names of [["ECHO", "ECHO"], ["json", "ECHO"], ["lost"], ["doomed"], ["ECHO", "OTHER"]]) {
          var tx = new atp.transaction();
          for (var name of names) { b.tpcall(name, tx); print(b.error, " ") }
          tx.commit(); println(tx.status, " ", tx.error);
        }
        b.tpcall("ECHO", new atp.transaction());`,
        { mode, config },
      );
      assert.deepEqual(lines, ["0 0 committed 0", "11 14 aborted 97", "0 hung 91", "0 aborted 97", "0 14 aborted 97"]);
      assert.deepEqual(peer.heard.slice(0, 4), [
        '/tx {"operation":"tpbegin","timeout":35}',
        '/ECHO T {"QTY":1}',
        '/ECHO T/ECHO {"QTY":1}',
        '/tx {"operation":"tpcommit","tptranid":"T/ECHO/ECHO"}',
      ]);
      const aborts = peer.heard.flatMap((line) => /"tpabort","tptranid":"(.*)"/.exec(line)?.[1] ?? []);
      assert.deepEqual(aborts, ["T/json", "T/ECHO", "T/ECHO"]);
    });

    test("SALT: buffers and bare views, with the host's login and address", async () => {
      await using peer = await salt();
      const { lines } = await runShop(
        `fill(); show("ECHO"); show("REFUSE"); show("LOCKED"); b.view = "order"; show("RECEIPT");
        var tx = new atp.transaction(); b.view = ""; show("ECHO", tx); tx.rollback();`,
        {
          mode,
          config: configFor({ kind: "salt", url: `${peer.url}/replaced` }, "ECHO REFUSE LOCKED", {
            RECEIPT: { gateway: "shop", replyView: "receipt" },
          }),
          env: { ATP_TUXEDO_SHOP_URL: `${peer.url}/`, TUXEDO_TPINIT_USRNAME: "web", TUXEDO_TPINIT_PASSWD: "pw" },
        },
      );
      const login = `Basic ${btoa("web:pw")}`;
      assert.deepEqual(
        [peer.heard[0], ...peer.heard.slice(3)],
        [`/ECHO ${login} ${FILLED_JSON}`, `/RECEIPT ${login} ${SALT_ORDER_JSON}`],
      );
      assert.deepEqual(lines, [
        `true 0 ${FILLED}`,
        "false 11 STATLIN=sold out",
        "false 8 none",
        "true 0 QTY=2 STATLIN=thanks",
        "false 14 none",
      ]);
    });

    test("no gateway is called where outside I/O is refused", async () => {
      await using peer = await restincl();
      const { lines } = await runShop(`show("ECHO"); show("ECHO", new atp.transaction())`, {
        mode,
        config: configFor({ kind: "endurox", url: peer.url, transactionPath: "/tx" }, "ECHO"),
        env: { ATP_REFUSE_OUTSIDE_IO: "1" },
      });
      assert.deepEqual(lines, ["false 8 none", "false 8 none"]);
      assert.equal(peer.sockets.length, 0);
    });
  });
}
