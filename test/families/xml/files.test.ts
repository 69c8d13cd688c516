import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, test } from "node:test";
import { makeFolder } from "../../support/folders.ts";
import { buildElsewhere } from "../../support/processes.ts";
import { MODES, openSite, writeSite } from "../../support/site.ts";

const SHOW = `function show(ok) { print(ok ? doc.documentElement.text : doc.parseError.errorCode + " " + doc.parseError.reason) }
  var doc = new XML.DOMDocument;`;
const page = (code: string) => `<SERVER>${SHOW} ${code}</SERVER>`;
const entityOf = (file: string) => `<!DOCTYPE a [<!ENTITY e SYSTEM "${file}">]><a>&e;</a>`;

const SECRETS = {
  ".env": "<x>SECRET</x>",
  ".hidden/a.xml": "<x>SECRET</x>",
  "key.pem": "SECRET",
  "web.config": "<x>SECRET</x>",
  "lib/db.inc": "<x>SECRET</x>",
  "lib/db.ts": "// SECRET",
  "db/setup.sql": "-- SECRET",
};
const FILES = {
  ...SECRETS,
  "data/book.xml": '<!DOCTYPE book SYSTEM "../dtd/Book.dtd"><book>&one; &who;</book>',
  "dtd/book.dtd": `<!ENTITY % draft "IGNORE"><![%draft;[<!ENTITY who "nobody">]]><!ENTITY % names SYSTEM "names.ent">%names;`,
  "dtd/names.ent": '<!ENTITY who "Acme"><!ENTITY one SYSTEM "../data/one.txt">',
  "data/one.txt": Buffer.from('<?xml encoding="ISO-8859-1"?>Café', "latin1"),
  "data/steal.xml": entityOf("../key.pem"),
  "data/web.xml": '<!DOCTYPE a SYSTEM "http://dtd.invalid/a.dtd"><a>far</a>',
  "note.dat": "<a>any extension</a>",
  "shop/prices.xml": "<a>beside</a>",
  "prices.xml": "<a>root</a>",
  "load.atp": page("show(doc.load(atp.request.name))"),
  "named.atp": page('show(doc.load("note.dat")); doc.load("key.pem")'),
  "shop/near.atp": page(
    'show(doc.load("prices.xml")); show(doc.load("/prices.xml")); show(doc.load("../data/" + atp.request.n + ".xml"))',
  ),
  "post.atp": page("show(doc.load(atp.request.file || atp.request))"),
  "text.atp": page("show(doc.loadXML(atp.request.text))"),
  "save.atp": page(`if (atp.request.text) doc.loadXML(atp.request.text); else doc.load(atp.request.from);
    try { doc.save(atp.request.name); print("saved") } catch (e) { print(e.code == ATP_ERR_DOM_FILE_IO, " ", e.description) }`),
};

for (const mode of MODES) {
  describe(mode, () => {
    test("files", async (context) => {
      const outside = makeFolder();
      const data = path.join(outside, "data");
      fs.writeFileSync(path.join(outside, "out.xml"), "<a>SECRET</a>");
      await using site = await openSite(FILES, { mode, env: { ATP_DATA_DIR: data } });
      const get = async (name: string, ...args: string[]) => (await site.request(name, { args })).text;
      const load = (name: string) => get("load.atp", `name=${name}`);
      const save = (name: string, text = "<a/>") => get("save.atp", `name=${name}`, `text=${text}`);
      const post = async (body: Buffer, type = "text/xml") =>
        (await site.request("post.atp", { request: { method: "POST", body, headers: ["Content-Type", type] } })).text;

      await context.test("a file comes with the DTDs and entities that it leads to", async () => {
        assert.equal(await load("data/book.xml"), "Café Acme");
        assert.equal(await load(".\\DATA\\book.xml"), "Café Acme");
        assert.equal(await load("data/web.xml"), "far");
        assert.equal(await get("named.atp"), "any extension");
      });

      await context.test("a name is looked for beside the page, then from the root", async () => {
        assert.equal(await get("shop/near.atp", "n=web"), "besiderootfar");
      });

      await context.test("load reaches nothing but the site's XML", async () => {
        const escape = path.relative(site.root, path.join(outside, "out.xml"));
        for (const name of [
          ...Object.keys(SECRETS),
          "atp.config.json",
          "load.atp",
          escape,
          `${outside}/out.xml`,
          "../out.xml",
          "",
        ])
          assert.match(await load(name), /^3 .* is not among the site's XML files$/, name);
        assert.match(await load("data/steal.xml"), /^3 .* is not among the site's DTDs and entities$/);
        if (mode === "compiled") assert.match((await site.request("named.atp")).diagnostics.join(), /refused-xml-file/);
      });

      await context.test("a request's body and an upload are decoded", async () => {
        assert.equal(await post(Buffer.from("<a>é</a>", "latin1"), "text/xml; charset=iso-8859-1"), "é");
        assert.equal(await post(Buffer.from("<a>1+1%20</a>"), "application/x-www-form-urlencoded"), "1+1%20");
        const upload = { filename: "a.xml", type: "text/xml", bytes: Buffer.from("\ufeff<a>é</a>", "utf16le") };
        assert.equal((await site.request("post.atp", { request: { fields: [["file", upload]] } })).text, "é");
      });

      await context.test("a request or a string leads to no file, even by way of save", async () => {
        assert.match(await post(Buffer.from(entityOf("data/one.txt"))), /^3 .*is not read/);
        assert.match(await get("text.atp", `text=${entityOf("data/one.txt")}`), /^3 .*is not read/);
        assert.equal(await post(Buffer.from('<!DOCTYPE a SYSTEM "dtd/book.dtd"><a>[&who;]</a>')), "[]");
        await save("posted.xml", '<!DOCTYPE a [<!ENTITY % p SYSTEM "prices.xml">%p;]><a/>');
        assert.match(await load("posted.xml"), /^3 .*not among/);
      });

      await context.test("what is saved is loaded, with its DTD, ahead of the site's file", async () => {
        assert.equal(await get("save.atp", "from=data/book.xml", "name=copies/book.xml"), "saved");
        assert.equal(await load("copies/book.xml"), "Café Acme");
        await save("prices.xml", "<a>new</a>");
        assert.equal(await load("prices.xml"), "new");
        assert.equal(fs.readFileSync(path.join(site.root, "prices.xml"), "utf8"), "<a>root</a>");
      });

      await context.test("save writes the declared encoding, if that holds the text", async () => {
        const declared = (name: string, text: string) => `<?xml version="1.0" encoding="${name}"?><a>${text}</a>`;
        for (const [name, text, expected] of [
          ["ISO-8859-1", "é", Buffer.from(declared("ISO-8859-1", "é"), "latin1")],
          ["windows-1252", "€", Buffer.from(declared("windows-1252", "\x80"), "latin1")],
          ["UTF-16", "€", Buffer.from(`\ufeff${declared("UTF-16", "€")}`, "utf16le")],
          ["ISO-8859-1", "€", Buffer.from(declared("UTF-8", "€"))],
        ] as const) {
          await save("a.xml", declared(name, text));
          assert.deepEqual(fs.readFileSync(path.join(data, "a.xml")), expected);
        }
      });

      await context.test("save and load stay in the data folder", async () => {
        fs.symlinkSync(outside, path.join(data, "link"));
        for (const name of [
          "../x.xml",
          `${outside}/x.xml`,
          "..\\x.xml",
          "C:\\x.xml",
          ".env",
          "link/x.xml",
          "link/new/x.xml",
          "copies",
          "",
        ])
          assert.match(await save(name), /^true .* was not written: ./, name);
        assert.match(await load("link/out.xml"), /^3 /);
        assert.deepEqual(fs.readdirSync(outside).sort(), ["data", "out.xml"]);
      });
    });
  });
}

function textOfBuild(build: string): string {
  const names = fs.readdirSync(build, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".mjs"));
  return names.map((name) => fs.readFileSync(path.join(build, name), "utf8")).join("\n");
}

test("a computed name puts no secret into the bundle, under its own name or a link's", () => {
  using site = writeSite({ ...FILES, "pom.xml": "<x>SECRET</x>", "data/Passwords.xml": "<x>SECRET</x>" });
  fs.symlinkSync("key.pem", path.join(site.root, "innocent.xml"));
  const text = textOfBuild(buildElsewhere(site.root));
  const holds = (content: string) => text.includes(Buffer.from(content).toString("base64"));
  assert.ok(holds(FILES["data/book.xml"]));
  assert.deepEqual([...Object.values(SECRETS).filter(holds), ...(text.match(/SECRET/) ?? [])], []);
});

test("a page with no XML bundles none of it", () => {
  const hasParser = (code: string) => {
    using site = writeSite({ "page.atp": `<SERVER>${code}</SERVER>`, "a.dtd": "<!--x-->" });
    return /DOMDocument\b.*extends|XMLParser|#cdata|a\.dtd/.test(textOfBuild(buildElsewhere(site.root)));
  };
  assert.deepEqual([hasParser("print(new Inet.HTTP().url)"), hasParser("new XML.DOMDocument")], [false, true]);
});
