import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { packageRoot } from "../../../compiler/package/root.ts";
import { S } from "../../support/cases.ts";
import { MODES, openSite } from "../../support/site.ts";

const TYPES = "tuxedo/tuxedo.d.ts";
const read = (name: string, root = path.join(packageRoot, "examples/tuxedo")) =>
  fs.readFileSync(path.join(root, name), "utf8");
const names = ["atp.config.json", "index.atp", "db/setup.sql", "tuxedo/bank.ts", "tuxedo/bank.v", "tuxedo/bankflds"];
const example = Object.fromEntries(names.map((name) => [name, read(name)]));

const careless = S(`var flds = new atp.fml_table("bankflds"), b = new atp.fml_buffer(), tx = new atp.transaction();
  b.setData(10001, flds.ACCOUNT_ID); b.setData(atp.request.to, flds.ACCOUNT_ID, 1); b.setData(5, flds.SAMOUNT);
  b.tpcall("TRANSFER", tx); if (atp.request.commit) tx.commit(); print(b.error, " ", tx.status);`);

for (const mode of MODES) {
  test(`the example's transfer commits whole or not at all (${mode})`, async () => {
    await using site = await openSite({ ...example, "careless.atp": careless }, { mode });
    const ask = async (page: string, ...args: string[]) => {
      const { text, log, diagnostics, hasFailed } = await site.request(page, { args });
      assert.ok(!hasFailed, [...diagnostics, ...log].join("\n"));
      return text;
    };
    const AFTER = /1,224\.50.*8,426\.00.*310\.25.*All 3 accounts.*9,960\.75/s;
    const transfer = (...fields: string[]) => ask("index.atp", "--post", ...fields);

    assert.match(await transfer("amount=25.5"), /Moved 25\.50 from 10001 to 10002/);
    assert.match(await transfer("amount=5000"), /Account 10001 cannot pay that/);
    assert.match(await transfer("amount=-1"), /Give an amount/);
    assert.match(await transfer("amount=1", "to=10009"), /There is no account 10009/);
    assert.match(await transfer("amount=1", "to=x"), /FEINVAL/);
    assert.equal(await ask("careless.atp", "to=10009", "commit=1"), "11 aborted");
    assert.equal(await ask("careless.atp", "to=10002"), "0 active");
    assert.match(await ask("index.atp"), AFTER);
    assert.equal(read(TYPES, site.root), read(TYPES));
  });
}
