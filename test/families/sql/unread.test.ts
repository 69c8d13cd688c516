import assert from "node:assert/strict";
import { test } from "node:test";
import { startDevServer } from "../../../compiler/commands/dev/server.ts";
import { makeFolder } from "../../support/folders.ts";
import { openSite, MODES } from "../../support/site.ts";

const files = {
  "atp.config.json": '{ "setup": "setup.sql" }',
  "setup.sql": "create table t (k int, key k); insert into t values (1);",
  "page.atp": `<SERVER>
s = new atp.SQL("select " + atp.request.c + " from t where k <> 1234"); s.execute(); while (s.next()); s.close();
add = new atp.SQL("insert into t values (?)");
add.execute(1); print(add.sqlcode);
for (i = 0; i < 50; i++) add.execute(1);
none = new atp.SQL("delete from t where k = 2"); none.execute();
</SERVER>`,
};

for (const mode of MODES) {
  test(`an error that is never read is logged once, at its line (${mode})`, async () => {
    await using site = await openSite(files, { mode });
    const { text, log } = await site.request("page.atp", { args: ["c=\nkk"] });
    assert.equal(text, "-8227");
    const lines = log.map((line) => line.replace(/^(page.atp:\d+):\d+/, "$1"));
    assert.equal(
      lines[0],
      "page.atp:2: SQLCODE -4060 was never read: there is no column kk (select kk from t where k <> ...)",
    );
    assert.match(lines[1], /^page.atp:5: SQLCODE -8227 was never read: .* \(insert into t values \(\?\)\)$/);
    assert.equal(lines.length, 2);
  });

  test(`atpc dev shows it at the foot of the page (${mode})`, async () => {
    const folder = makeFolder({ ...files, "fine.atp": "fine" });
    const options = { folder, prefix: "", env: {}, log() {}, onDiagnostics() {}, interpret: mode === "interpreted" };
    const server = await startDevServer([options], 0);
    try {
      const response = await fetch(`${server.url}page.atp?c=kk`);
      assert.equal(response.status, 200);
      assert.match(
        await response.text(),
        /^-8227<atpc-warnings>.*there is no column kk.*page.atp:2:.*k &lt;&gt; 1234/s,
      );
      assert.doesNotMatch(await (await fetch(`${server.url}fine.atp`)).text(), /atpc-warnings/);
    } finally {
      await server.close();
    }
  });
}
