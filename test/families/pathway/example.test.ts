import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { packageRoot } from "../../../compiler/package/root.ts";
import { MODES, openSite } from "../../support/site.ts";

const root = path.join(packageRoot, "examples/pathway");
const names = fs
  .readdirSync(root, { recursive: true, encoding: "utf8" })
  .filter((name) => /^(?!dist|\.).*\.\w+$/.test(name));
const files = Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(root, name), "utf8")]));

for (const mode of MODES) {
  test(`the Pathway example works (${mode})`, async () => {
    await using site = await openSite(files, { mode });
    const visit = async (page: string, ...args: string[]) => {
      const { text, log, diagnostics } = await site.request(page, { args });
      assert.deepEqual([...log, ...diagnostics], []);
      return text;
    };
    const transfer = (to: string, amount: string) =>
      visit("homebank/transfer.atp", "--post", "from=10001", `to=${to}`, `amount=${amount}`);
    assert.match(await transfer("10002", "250.25"), /Moved 250.25[^]*999.75[^]*8,650.75/);
    assert.match(await transfer("99", "1"), /There is no account 99[^]*999.75/, "the withdrawal is backed out");
    assert.match(await transfer("10002", "1000"), /that much[^]*999.75/);
    assert.match(await transfer("10002", "-5"), /Give an amount[^]*999.75/);

    assert.match(
      await visit("homebank/address.atp", "--post", 'street=2 "<Allée>"', "city=Lyon", "postcode=69001"),
      /is saved/,
    );
    assert.match(
      await visit("homebank/address.atp", "--post", "street=a", "city=東京", "postcode=1"),
      /The city must be/,
    );
    assert.match(await visit("homebank/address.atp"), /value="2 &quot;&lt;Allée&gt;&quot;"[^]*value="Lyon"/);

    assert.match(await visit("employee/index.atp", "department=Operations"), /2001[^]*2002[^]*88,900.50/);
    assert.match(await visit("employee/index.atp", "number=9"), /No employee matches/);

    for (const name of ["ddl/bank.ddl.d.ts", "ddl/staff.ddl.d.ts"]) {
      assert.equal(fs.readFileSync(path.join(site.root, name), "utf8"), files[name], `${name} is out of date`);
    }
  });
}
