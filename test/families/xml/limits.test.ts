import assert from "node:assert/strict";
import { test } from "node:test";
import { buildElsewhere, startServer } from "../../support/processes.ts";
import { writeSite } from "../../support/site.ts";
import { load } from "./document.ts";

const nested = (depth: number) => "<a>".repeat(depth) + "</a>".repeat(depth);
/** Entities `e0` to `eN`, each `width` of the one before. */
const chain = (length: number, width: number, first: string) =>
  `<!ENTITY e0 "${first}">` +
  Array.from({ length }, (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(width)}">`).join("");

test("a server with 128 MB of heap refuses each of these by name, and goes on", async (context) => {
  const page =
    "<SERVER>var doc = new XML.DOMDocument; print(doc.load(atp.request), ' ', doc.parseError.reason)</SERVER>";
  using site = writeSite({ "index.atp": page });
  const server = await startServer(buildElsewhere(site.root), "--max-old-space-size=128");
  context.after(() => server.stop());
  const post = async (body: string) => (await fetch(server.url, { method: "POST", body })).text();
  const defaults = Array.from({ length: 1000 }, (_, i) => `n${i} CDATA ""`).join(" ");
  const parameters = Array.from({ length: 9 }, (_, i) => `<!ENTITY % p${i + 1} "${`&#37;p${i};`.repeat(10)}">`).join(
    "",
  );

  for (const body of [
    nested(1_000_000),
    `<!DOCTYPE a [${chain(5000, 1, "x")}]><a>&e5000;</a>`,
    `<!DOCTYPE a [${chain(5000, 1, "x")}]><a b="&e5000;"/>`,
    `<!DOCTYPE a [<!ELEMENT a ${"(".repeat(100_000)}`,
  ])
    assert.match(await post(body), /^false .*limits\.xmlDepth/);
  for (const body of [
    `<!DOCTYPE a [${chain(9, 10, "lol")}]><a>&e9;</a>`,
    `<!DOCTYPE a [${chain(9, 10, "")}]><a>&e9;</a>`,
    `<!DOCTYPE a [${chain(9, 10, "lol")}]><a b="&e9;"/>`,
    `<!DOCTYPE a [<!ENTITY e "${"x".repeat(50_000)}">]><a>${"&e;".repeat(50_000)}</a>`,
    `<!DOCTYPE a [<!ENTITY e "${"<b/>".repeat(1000)}">]><a>${"&e;".repeat(50_000)}</a>`,
    `<!DOCTYPE a [<!ENTITY e "${"x&#38;#65;".repeat(1000)}">]><a>${"&e;".repeat(50_000)}</a>`,
    `<!DOCTYPE a [<!ATTLIST b ${defaults}>]><a>${"<b/>".repeat(50_000)}</a>`,
    `<!DOCTYPE a [<!ENTITY % p0 "">${parameters}%p9;]><a/>`,
  ])
    assert.match(await post(body), /^false .*limits\.xmlEntityBytes/);
  assert.equal(await post(nested(1000)), "true ");
  assert.equal(await post(`<a>${"x".repeat(9_000_000)}</a>`), "true ");
});

test("the limits are the site's settings", () => {
  assert.deepEqual(
    [3, 4].map((depth) => load(nested(depth), { xmlDepth: 3 }).parseError.errorCode),
    [0, 5],
  );
  const codeOf = (count: number) =>
    load(`<!DOCTYPE a [<!ENTITY e "12345">]><a>${"&e;".repeat(count)}</a>`, { xmlEntityBytes: 10 }).parseError
      .errorCode;
  assert.deepEqual([codeOf(2), codeOf(3)], [0, 5]);
  assert.equal(load(nested(100_000), { xmlDepth: 100_000 }).parseError.errorCode, 5);
});

test("a content model that takes too much memory to follow is refused", () => {
  const text = `<!DOCTYPE a [<!ELEMENT a (${"b?,".repeat(3000)}c?)><!ELEMENT b ANY>]><a>${"<b/>".repeat(3000)}</a>`;
  assert.match(load(text, { validates: true }).parseError.reason, /limits\.xmlEntityBytes/);
});

test("a tree that a page builds can have any depth", () => {
  const document = load("<a/>");
  let element = document.documentElement;
  for (let depth = 1; depth < 30_000; depth++) element = element.appendChild(document.createElement("a"));
  element.text = "x";
  assert.equal(document.cloneNode(true).xml, nested(30_000).replace("></", ">x</"));
});
