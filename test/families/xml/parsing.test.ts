import assert from "node:assert/strict";
import { test } from "node:test";
import { parseReply } from "../../../runtime/families/xml/index.ts";
import { load, newPage, treeOf } from "./document.ts";

const withDtd = (subset: string, content = "<a/>") => `<!DOCTYPE a [${subset}]>${content}`;

test("what is not well-formed is refused, with its place and reason", () => {
  const refused: [string, RegExp][] = [
    ["", /^1:1 .*no root/],
    ["x<a/>", /^1:1 expected the root/],
    ["<a/>\n<b/>", /^2:1 only comments/],
    ["<a>\r\n<b>", /^2:1 <b> is never closed/],
    ["<a>\n &no;</a>", /^2:2 .*&no; is not declared/],
    ["<a>AT&T</a>", /^1:6 "&" must start/],
    ["<a>&#0;</a>", /&#0; is not a character/],
    ["<a>\ud800</a>", /U\+D800/],
    ["<a>1 < 2</a>", /^1:6 .*write &lt;/],
    ["<a>]]></a>", /cannot hold "]]>"/],
    ["<a><!-- -- --></a>", /cannot hold "--"/],
    ["<a><![CDATA[</a>", /never closed/],
    ["<a b=1/>", /in quotes/],
    ["<a b='<'/>", /holds "<"/],
    ["<a b='1'c='2'/>", /a blank must come/],
    ["<a b='' b=''/>", /^1:9 .*twice/],
    ["<a></a/>", /expected ">"/],
    [" <?xml version='1.0'?><a/>", /very first thing/],
    ["<?xml encoding='UTF-8'?><a/>", /must have the form/],
    [withDtd("<!ELEMENT a (b,c|d)>"), /expected "\)"/],
    [withDtd("<![INCLUDE[]]>"), /conditional section/],
    [withDtd("<!ENTITY % p 'ANY'><!ELEMENT a %p;>"), /between declarations/],
    [withDtd("<!ENTITY % p '&#37;p;'>%p;"), /refers to itself/],
    [withDtd("<!ENTITY e '&f;'><!ENTITY f '&e;'>", "<a>&e;</a>"), /refers to itself/],
    [withDtd("<!ENTITY e '<b>'>", "\n<a>&e;</b></a>"), /^2:7 expected <\/a>/],
    [withDtd("<!ENTITY e '<b>'>", "\n<a>&e;</a>"), /^2:4 <b> is never closed/],
    [withDtd("<!ENTITY e '<'>", "<a b='&e;'/>"), /cannot hold "<"/],
    [withDtd("<!ENTITY e SYSTEM 'e' NDATA n>", "<a>&e;</a>"), /unparsed/],
  ];
  for (const [text, expected] of refused) {
    const { errorCode, line, linepos, reason } = load(text).parseError;
    assert.match(`${line}:${linepos} ${reason}`, expected, text);
    assert.equal(errorCode, 1);
  }
});

test("what is not valid loads, and is refused when validating", () => {
  const any = "<!ELEMENT a ANY>";
  const refused: [string, RegExp][] = [
    ["<a/>", /no DOCTYPE/],
    [withDtd("<!ELEMENT b ANY>", "<b/>"), /wants <a> as the root/],
    [withDtd(any, "<a><b/></a>"), /<b> is not declared/],
    [withDtd(any + any), /declared twice/],
    [withDtd("<!ELEMENT a EMPTY>", "<a><!----></a>"), /must be empty/],
    [withDtd("<!ELEMENT a (#PCDATA)>", "<a><a/></a>"), /cannot hold <a>/],
    [withDtd("<!ELEMENT a (a?)>", "<a>x</a>"), /no text/],
    [withDtd("<!ELEMENT a (a?)>", "<a><a/><a/></a>"), /expected the end tag/],
    [withDtd("<!ELEMENT a (b|c)+>"), /ends too soon: expected <b> or <c>/],
    [withDtd(any, "<a n=''/>"), /n of <a> is not declared/],
    [withDtd(`${any}<!ATTLIST a n CDATA #REQUIRED>`), /is required/],
    [withDtd(`${any}<!ATTLIST a n CDATA #FIXED "1">`, "<a n='2'/>"), /must be "1"/],
    [withDtd(`${any}<!ATTLIST a n (x|y) #IMPLIED>`, "<a n='z'/>"), /one of x, y/],
    [withDtd(`${any}<!ATTLIST a n NMTOKENS "a+">`), /default that is not a list/],
    [withDtd(`${any}<!ATTLIST a n ID #IMPLIED>`, "<a n='x'><a n='x'/></a>"), /repeats the ID/],
    [withDtd(`${any}<!ATTLIST a n IDREFS #IMPLIED>`, "<a n='x'/>"), /no element has the ID "x"/],
    [withDtd(`${any}<!ATTLIST a n ENTITY #IMPLIED>`, "<a n='x'/>"), /no unparsed entity/],
    [withDtd(`${any}<!ATTLIST a n NOTATION (x) #IMPLIED>`), /undeclared notation/],
  ];
  for (const [text, expected] of refused) {
    assert.equal(load(text).parseError.reason, "");
    const { errorCode, reason } = load(text, { validates: true }).parseError;
    assert.match(reason, expected, text);
    assert.equal(errorCode, 2);
  }
});

test("what fast-xml-parser would refuse or misread comes through as written", () => {
  for (const text of [
    '<constructor __proto__="1" toString="2" prototype="3"><__proto__/><valueOf>x</valueOf></constructor>',
    '<a\u1680b c\ufeffd="1"/>',
    "<a><?p it's\ta \"b?><?q?>1<!---->2<![CDATA[]]> 007 </a>",
    `<a>${"long ".repeat(1000)}&amp;</a>`,
  ])
    assert.equal(load(text).xml, text);
  const returns = load(withDtd("<!ENTITY e '<b&#13;c=\"&#13;\">&#13;<!--&#13;--></b>'>", "<a>&e;</a>"));
  assert.equal(returns.documentElement.firstChild.firstChild.xml, '<b c=" ">&#13;<!--\r--></b>');
});

test("an attribute's value is normalised by its type", () => {
  const text = withDtd("<!ENTITY e 'x&#10;y'><!ATTLIST a t NMTOKENS #IMPLIED>", "<a c=' &e;\t&#9;' t=' &e;  z '/>");
  assert.deepEqual(
    [...load(text).documentElement.attributes].map(({ value }) => value),
    [" x y \t", "x y z"],
  );
});

test("a namespace holds within its element, and follows a node that is moved", () => {
  const document = load('<a><b xmlns="urn:b"><c/></b><d/><p:e/></a>');
  const elements = [...document.getElementsByTagName("*")];
  assert.deepEqual(
    elements.map(({ namespaceURI }) => namespaceURI),
    [null, "urn:b", "urn:b", null, null],
  );
  const [a, b, c, d] = elements;
  b.appendChild(d);
  a.appendChild(c);
  b.appendChild(document.createElement("f"));
  assert.equal(a.xml, '<a><b xmlns="urn:b"><d xmlns=""/><f/></b><p:e/><c xmlns="urn:b"/></a>');
});

test("every encoding and line end gives the same tree", () => {
  const body = '<é a="ü\nß">\n<!--ñ\n-->ÿ</é>';
  const declared = (name: string, text = body) => `<?xml version="1.0" encoding="${name}"?>\n${text}`;
  const rootOf = (bytes: Uint8Array, type?: string) => treeOf(parseReply(newPage(), bytes, type).documentElement);
  const expected = treeOf(load(body).documentElement);
  for (const bytes of [
    Buffer.from(`\ufeff${body}`),
    Buffer.from(`\ufeff${declared("UTF-16")}`, "utf16le"),
    Buffer.from(`\ufeff${declared("UTF-16BE")}`, "utf16le").swap16(),
    Buffer.from(declared("UTF-16"), "utf16le"),
    Buffer.from(declared("ISO-8859-1"), "latin1"),
    Buffer.from(declared("windows-1252"), "latin1"),
    Buffer.from(body.replaceAll("\n", "\r\n")),
    Buffer.from(body.replaceAll("\n", "\r")),
  ])
    assert.deepEqual(rootOf(bytes), expected);
  assert.deepEqual(rootOf(Buffer.from(body, "latin1"), "text/xml; charset=ISO-8859-1"), expected);
  assert.equal(parseReply(newPage(), Buffer.from(declared("windows-1252", "<a>\x80</a>"), "latin1")).text, "€");
  assert.equal(parseReply(newPage(), Buffer.from(declared("Shift_JIS", "<a>\x82\xa0</a>"), "latin1")).text, "あ");

  const { errorCode, line, reason } = parseReply(newPage(), Buffer.from("<a>\né</a>", "latin1")).parseError;
  assert.deepEqual([errorCode, line], [4, 2]);
  assert.match(reason, /not valid UTF-8; name the true encoding/);
});

test("a declaration that the bytes contradict is an error, unless a charset overrules it", () => {
  const declared = (name: string) => `<?xml version="1.0" encoding="${name}"?><a>é</a>`;
  for (const bytes of [
    Buffer.from(declared("UTF-16")),
    Buffer.from(`\ufeff${declared("ISO-8859-1")}`),
    Buffer.from(`\ufeff${declared("UTF-8")}`, "utf16le"),
    Buffer.from(`\ufeff${declared("UTF-16BE")}`, "utf16le"),
  ]) {
    const { errorCode, reason } = parseReply(newPage(), bytes).parseError;
    assert.equal(errorCode, 4);
    assert.match(reason, /the declaration says/);
    assert.equal(parseReply(newPage(), bytes, "text/xml; charset=utf-8").text, "é");
  }
});

test("an undeclared entity is only invalid once a DTD has a parameter entity or an external part", () => {
  const rules = "<!ELEMENT a ANY><!ATTLIST a b CDATA #IMPLIED>";
  const subset = `${rules}<!ENTITY % p "<!ENTITY x 'y'>">%p;`;
  for (const text of [withDtd(subset, "<a>&z;</a>"), withDtd(subset, '<a b="&z;"/>'), withDtd(`${rules}%q;`)]) {
    const codes = [load(text), load(text, { validates: true }), load(`<?xml version="1.0" standalone="yes"?>${text}`)];
    assert.deepEqual(
      codes.map((document) => document.parseError.errorCode),
      [0, 2, 1],
    );
  }
  assert.equal(load(withDtd(subset, '<a b="&x;&z;"/>')).documentElement.getAttribute("b"), "y&z;");
  assert.equal(load(withDtd(rules, "<a>&z;</a>")).parseError.errorCode, 1);
});
