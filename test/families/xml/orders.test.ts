import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { packageRoot } from "../../../compiler/package/root.ts";
import { buildElsewhere, startServer, typeCheck } from "../../support/processes.ts";

test("the example stores a posted order, and returns rows as XML", async (context) => {
  const build = buildElsewhere(path.join(packageRoot, "examples/xml"));
  const server = await startServer(build);
  context.after(() => server.stop());
  const send = async (page: string, body?: string) => {
    const response = await fetch(`${server.url}/${page}`, { method: body ? "POST" : "GET", body });
    return `${response.status} ${(await response.text()).replace(/^<\?xml.*?>/, "")}`;
  };
  const order = `<order ref="A-2"><customer>Müller &amp; "Söhne"</customer><line sku="B-8" quantity="20" price="0.80"/></order>`;

  assert.equal(await send("store.atp", order), '201 <stored ref="A-2" lines="1"/>');
  assert.equal(await send("orders.atp?ref=A-2"), `200 <orders>${order}</orders>`);
  assert.match(await send("store.atp", order), /^409 .*stored already/);
  assert.match(await send("store.atp", order.replace("A-2", "A-3").replace("0.80", "free")), /^422 .*line 1: price/);
  assert.match(await send("store.atp", "<order>\n<a></order>"), /^400 .*line 2: expected/);
  assert.match(await send("store.atp"), /^405 /);
  assert.match(await send("orders.atp?ref=A-3"), /^404 /);
  assert.deepEqual((await send("orders.atp")).match(/A-\d/g), ["A-1", "A-2"]);
  assert.equal(typeCheck(build).stdout, "");
});
