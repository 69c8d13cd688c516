import { S, script, testCases } from "../support/cases.ts";

const meta = (name: string, content: string) => `<meta http-equiv="${name}" content="${content}">`;
const type = (value: string) => ({ "content-type": value });

testCases("META headers", {
  "a header from a META tag": {
    page: "<META HTTP-EQUIV=content-Type CONTENT=text/plain>\r\n`atp.request.q`",
    args: ["q=<", "--headers"],
    out: /content-type: text\/plain[^]*\n\r?\n<$/i,
  },
  "two cookies": {
    page: '<meta http-equiv="Set-Cookie" content="a=1"><meta http-equiv="Set-Cookie" content="b=2">',
    args: ["--headers"],
    out: /set-cookie: a=1\r?\n[^]*set-cookie: b=2\r?\n/i,
  },
  "the default type": { page: "a", out: "a", status: 200, headers: type("text/html; charset=utf-8") },
  "the tag stays in HTML": {
    page: `${meta("Expires", "0")}\na`,
    out: `${meta("Expires", "0")}\na`,
    headers: { expires: "0" },
  },
  "other types lose each tag with its line end": {
    page: `${meta("Expires", "0")}\r\n${meta("Content-Type", "text/csv")}\n\na`,
    out: "\na",
    headers: type("text/csv; charset=utf-8"),
  },
  "attributes in either order, in any quotes": {
    page: "<meta content='a, b' HTTP-EQUIV = X-List />",
    out: /./,
    headers: { "x-list": "a, b" },
  },
  "Status sets the status": {
    page: meta("Status", "404 Not Found"),
    out: /./,
    status: 404,
    headers: { status: undefined },
  },
  "a status that is no number": { page: meta("Status", "gone"), fails: /page\.atp:1:1/ },
  "a tag in a comment": { page: `<!-- ${meta("X-A", "1")} -->`, out: /X-A/, headers: { "x-a": undefined } },
  "a printed tag": script(`print('${meta("X-A", "1")}')`, /X-A/, { headers: { "x-a": undefined } }),
  "a tag with a name sets nothing": {
    page: '<meta name="author" content="`1`">',
    out: '<meta name="author" content="1">',
    headers: { author: undefined },
  },
  "the page's own always count": { page: S("atp.quit()") + meta("X-A", "1"), out: "", headers: { "x-a": "1" } },
  "an include's count when control passes": {
    page: `${S("if (0) {")}<!--#include file="a.inc"-->${S("}")}<!--#include file="b.inc"-->`,
    files: { "a.inc": meta("X-A", "1"), "b.inc": meta("X-B", "2") },
    out: meta("X-B", "2"),
    headers: { "x-a": undefined, "x-b": "2" },
  },
  "an include sets the type": {
    page: '<!--#include file="a.inc"-->`atp.request.q`',
    files: { "a.inc": `${meta("Content-Type", "text/plain")}\n` },
    args: ["q=<"],
    out: "<",
  },
  "a backquote in the tag": { page: meta("X-A", "`1`"), fails: /atp\.response/ },
  "a block in the tag": { page: meta("X-A", S("print(1)")), fails: /atp\.response/ },
  "the charset is always UTF-8": {
    page: meta("Content-Type", "text/html; charset=iso-8859-1"),
    out: /./,
    headers: type("text/html; charset=utf-8"),
  },
});

testCases("atp.response", {
  "a status, after output": script("print(atp.response.status); atp.response.status = 404", "200", { status: 404 }),
  "a status out of range": { page: S("atp.response.status = 99"), fails: /RangeError/ },
  "setHeader replaces": {
    page: meta("X-A", "1") + S("atp.response.setHeader('x-a', 2)"),
    out: /./,
    headers: { "x-a": "2" },
  },
  "a line end in a header": {
    page: S("atp.response.setHeader('X-A', atp.request.q)"),
    args: ["q=a\r\nX-B: b"],
    fails: /line end/,
  },
  "a name that is no header's": { page: S("atp.response.setHeader('a b', 1)"), fails: /TypeError/ },
  "cookies add up": script(
    "atp.response.setCookie('a', 'x;y'); atp.response.setCookie('b', 2, { maxAge: 60, httpOnly: true })",
    "",
    {
      headers: { "set-cookie": "a=x%3By; Path=/\nb=2; Path=/; Max-Age=60; HttpOnly" },
    },
  ),
  "a redirect": script("atp.response.redirect('a b.atp'); print('on')", "on", {
    status: 302,
    headers: { location: "a%20b.atp" },
  }),
  "a redirect with its status": script("atp.response.redirect('/', 303); atp.quit()", "", {
    status: 303,
    headers: { location: "/" },
  }),
  "a page that throws sends none of its headers": {
    page: S("atp.response.setCookie('a', 1); null.x"),
    fails: /TypeError/,
    headers: { "set-cookie": undefined },
  },
});

const SENT_AS = {
  "text/html charset=iso-8859-1": "text/html; charset=utf-8",
  "TEXT/HTML, charset=iso-8859-1": "text/html; charset=utf-8",
  "text/html:charset=iso-8859-1": "text/html; charset=utf-8",
  "text/html(old)": "text/html; charset=utf-8",
  "text/plain; charset=iso-8859-1, text/html": "text/html; charset=utf-8",
  "charset=iso-8859-1; text/html": "text/html; charset=utf-8",
  "text/html, */*": "text/html; charset=utf-8",
  "*/*": "text/html; charset=utf-8",
  "image/svg+xml charset=iso-8859-1": "image/svg+xml; charset=utf-8",
  "text/xsl": "text/xsl; charset=utf-8",
  "text/html, text/plain": "text/plain; charset=utf-8",
  'text/plain; charset="a;b"; name="c, text/html"': 'text/plain; name="c, text/html"; charset=utf-8',
  'text/csv header=present; name="open': "text/csv; header=present; charset=utf-8",
  "application/unknown": "application/octet-stream",
};

testCases(
  "a content type is read as browsers do, and sent well formed",
  Object.fromEntries(
    Object.entries(SENT_AS).flatMap(([written, sent]) => {
      const out = /^[^;]*(html|xml|xsl)/.test(sent) ? /<p>a&lt;b$/ : /^<p>a<b$/;
      const setters = {
        META: meta("Content-Type", written.replaceAll('"', "&quot;")),
        setHeader: S(`atp.response.setHeader("Content-Type", ${JSON.stringify(written)})`),
      };
      return Object.entries(setters).map(([way, setter]) => [
        `${way}: ${written}`,
        { page: `${setter}<p>\`atp.request.q\``, args: ["q=a<b"], out, headers: type(sent) },
      ]);
    }),
  ),
);

const ALL_BYTES = Buffer.from(Array.from({ length: 256 }, (_, n) => n));

testCases("binary types", {
  "a character is one byte": {
    page: `${meta("Content-Type", "image/gif")}\n${S("for (i = 0; i < 256; i++) print(String.fromCharCode(i))")}`,
    out: ALL_BYTES,
    headers: type("image/gif"),
  },
  "the type may come last": script(
    "print('\\xff\\x00'); atp.response.setHeader('Content-Type', 'application/pdf')",
    Buffer.from([255, 0]),
  ),
  "a page's own bytes": {
    page: Buffer.from(`${meta("Content-Type", "image/gif")}\x80\x81\xff`, "latin1"),
    out: Buffer.from([0x80, 0x81, 0xff]),
  },
  "JSON is text": { page: `${meta("Content-Type", "application/json")}"é"`, out: '"é"' },
});
