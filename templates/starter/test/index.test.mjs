// `npm test` builds the site and then runs this. No server is started.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import site from "../dist/site.mjs";

after(() => site.close());

test("the home page greets a visitor, and escapes the name", async () => {
  const body = new URLSearchParams({ visitor: "<Ada>" });
  const response = await site.fetch(new Request("http://localhost/", { method: "POST", body }));
  assert.equal(response.status, 200);
  assert.match(await response.text(), /Hello, &lt;Ada&gt;!/);
});
