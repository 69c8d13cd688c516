import { type Case, S, testCases } from "../support/cases.ts";

const OFF = '<meta name="ATP_DISABLE_BACKQUOTE" content="yes">';
const ON = '<meta name="ATP_DISABLE_BACKQUOTE" content="no">';

/** A page in which `q` is a visitor's text. */
const given = (q: string, page: string, expected: string | RegExp | Partial<Case>): Case => ({
  page: S("var q = atp.request.q") + page,
  args: [`q=${q}`],
  ...(typeof expected === "string" || expected instanceof RegExp ? { out: expected } : expected),
});
const refused = { fails: /atp\.raw/ };

testCases("backquotes", {
  "a whole attribute value gets quotes": {
    page: "<input value=`atp.request.q`>",
    args: ['q=a "b" <c>'],
    out: '<input value="a &quot;b&quot; &lt;c&gt;">',
  },
  "part of an unquoted value": { page: "<img src=logo.`'gif'` alt=x>", out: '<img src="logo.gif" alt=x>' },
  "inside a quoted value": {
    page: "<a title='for `atp.request.q`'>",
    args: ["q=O'Neil"],
    out: "<a title='for O&#39;Neil'>",
  },
  "an attribute name": { page: "<option `1 ? 'SELECTED' : ''`>", out: "<option SELECTED>" },
  "a fragment ends in a comment": { page: "<input value=`1 + 1 // two`>", out: '<input value="2">' },
  "inside client script": {
    page: "<script>var s = '`atp.request.q`', n = `atp.request.n`;</script>",
    args: ["q=';</script><b>", "n=12"],
    out: /n = 12;<\/script>$/,
    never: /'';|<b>/,
  },
  "a script URL": { page: "<a href=`atp.request.u`>", args: ["u=javascript:go()"], out: '<a href="about:invalid">' },
  "atp.raw": { page: "`atp.raw(atp.request.q)``atp.request.q`", args: ["q=<b>"], out: "<b>&lt;b&gt;" },
  "literals are the author's text": {
    page: "`atp.request.none || '&nbsp;'``'<b>' + atp.request.q + '</b>'`",
    args: ["q=<"],
    out: "&nbsp;<b>&lt;</b>",
  },
  "a script URL built in a fragment": {
    page: "<a href=`'javascript:go(' + atp.request.id + ')'`>",
    args: ["id=7"],
    out: '<a href="javascript:go(7)">',
  },
  "escaping switched off": {
    page: "`atp.request.q`<i id=`7`>",
    args: ["q=<b>"],
    config: { escape: "none" },
    out: '<b><i id="7">',
  },
  "a lone backquote is text": { page: "it`s here\n", out: "it`s here\n" },
  "the backquote switch": {
    page: '`1`<meta name="ATP_DISABLE_BACKQUOTE" content="yes">`2`<meta name="ATP_DISABLE_BACKQUOTE" content="no">`3`',
    out: "1`2`3",
  },
  "a final semicolon": { page: "`1 + 1;`", out: "2" },
  "values of every type": {
    page: "`null` `undefined` `true` `-1.5` `1e21` `-0` `[1, [2]]` `0 / 0`",
    out: "null undefined true -1.5 1e+21 0 1,2 NaN",
  },
  "a comma expression": { page: "`1, 2`", out: "2" },
  "a fragment over two lines": { page: "`1 +\n2`", out: "3" },
  "a lone backquote warns": { page: "a\nit`s\n", out: "a\nit`s\n", warns: /page\.atp:2:3/ },
  "lone backquotes on two lines": { page: "it`s here\nand it`s there", out: "it`s here\nand it`s there" },
  "a statement is no fragment": { page: "`var a = 1`", fails: /page\.atp:1:/ },
  "a template literal points to the switch": { page: "<script>s = `a ${b}`</script>", fails: /ATP_DISABLE_BACKQUOTE/ },
  "a template literal behind the switch": {
    page: `${OFF}<script>s = \`\${b}\`</script>${ON}\`1\``,
    out: "<script>s = `${b}`</script>1",
  },
  "the switch leaves blocks alone": { page: OFF + S("print(1)"), out: "1" },
  "backquotes off for the site": { page: `\`1\`${ON}\`2\``, config: { backquotes: false }, out: "`1`2" },
  "a switch that is neither yes nor no": { page: OFF.replace("yes", "maybe"), fails: /yes or no/ },
  "a fragment that prints": { page: S("function f() { print('a'); return 'b' }") + "[`f()`]", out: "[ab]" },
});

testCases("a backquote in markup", {
  "in text": given(`&<>"'é`, "<p>`q`</p>", "<p>&amp;&lt;&gt;&quot;&#39;é</p>"),
  "in a long text": given("<é>".repeat(20_000), "`q`", "&lt;é&gt;".repeat(20_000)),
  "in a comment": given("--><b>", "<!-- `q` -->", "<!-- --&gt;&lt;b&gt; -->"),
  "in a title and a textarea": given(
    "</x>",
    "<title>`q`</title><textarea>`q`</textarea>",
    "<title>&lt;/x&gt;</title><textarea>&lt;/x&gt;</textarea>",
  ),
  "an object's text": { page: "`[atp.request.q]`", args: ["q=<"], out: "&lt;" },
  "escapeHTML is not applied twice": given("<", '`atp.escapeHTML(q)`<i id="`atp.escapeHTML(q)`">', '&lt;<i id="&lt;">'),
  "in double quotes": given('"', '<i id="a`q`b">', '<i id="a&quot;b">'),
  "an empty unquoted value": given("", "<input value=`q` name=a>", '<input value="" name=a>'),
  "two in one unquoted value": given("a b", "<i id=`q`-`q`>", '<i id="a b-a b">'),
  "blanks round the equals sign": given("a b", "<i id = `q`>", '<i id = "a b">'),
  "a tag that spans blocks": given("a b", `<i ${S("if (q) {")}id=\`q\` ${S("}")}>`, '<i id="a b" >'),
  "an ordinary URL": given("/a?b=1&c=2", "<a href=`q`>", '<a href="/a?b=1&amp;c=2">'),
  "a script URL in disguise": given(" JaVa\tScript:go()", '<a href="`q`">', '<a href="about:invalid">'),
  "a vbscript URL": given("vbscript:go", "<form action='`q`'>", "<form action='about:invalid'>"),
  "an HTML data URL": given("data:text/html,x", "<iframe src=`q`>", '<iframe src="about:invalid">'),
  "an image data URL": given("data:image/png,x", "<img src=`q`>", '<img src="data:image/png,x">'),
  "a scheme later in a URL": given("javascript:x", '<a href="go.atp?to=`q`">', '<a href="go.atp?to=javascript:x">'),
  "a scheme in an attribute that is no URL": given("javascript:x", "<i title=`q`>", '<i title="javascript:x">'),
  "one name between attributes": given("checked", "<input `q`>", "<input checked>"),
  "nothing between attributes": given("", "<input `q`>", "<input >"),
  "a name and then a value": given("id", "<td `q`=`7`>", '<td id="7">'),
  "an event handler between attributes": given("onclick", "<input `q`>", refused),
  "two names between attributes": given("a b", "<input `q`>", refused),
  "a value between attributes": given("a=b", "<input `q`>", refused),
  "atp.raw between attributes": given("a=b c", "<input `atp.raw(q)`>", "<input a=b c>"),
});

testCases("a backquote in script and style", {
  "plain numbers and constants are bare": {
    page: S("v = ['12.50', -3, 'true', false, null]") + "<script>f(`v[0]`, `v[1]`, `v[2]`, `v[3]`, `v[4]`)</script>",
    out: "<script>f(12.50, -3, true, false, null)</script>",
  },
  "a leading zero is a string": given("007", "<script>n = `q`</script>", /^<script>n = (["'])007\1<\/script>$/),
  "code is a string": given("go()", "<script>n = `q`</script>", /^<script>n = (["'])go\(\)\1<\/script>$/),
  "a quote in a comment opens no string": given("a", "<script>// it's\nn = `q`</script>", /n = (["'])a\1/),
  "a quote in a pattern opens no string": given("a", "<script>r = /'/; n = `q`</script>", /n = (["'])a\1/),
  "text again after the script": given("<", "<script>'</script>`q`", "<script>'</script>&lt;"),
  "a number in a handler": given("7", '<a onclick="go(`q`)">', '<a onclick="go(7)">'),
  "a script tag that was printed": given("a", `${S("print('<script>n = ')")}\`q\``, /n = (["'])a\1/),
  "a colour in a style": given("#fc0", "<style>p { color: `q` }</style>", "<style>p { color: #fc0 }</style>"),
  "a rule cannot be closed": given(
    "red}</style>",
    "<style>p { color: `q` }</style>",
    /^<style>p \{ color: [^}<;]*\}<\/style>$/,
  ),
  "a style's string cannot be closed": given(
    "'</style>",
    "<style>p { content: '`q`' }</style>",
    /^<style>p \{ content: '[^'<]*' \}<\/style>$/,
  ),
});

testCases("literals in a fragment", {
  "a literal alone": { page: "`'<br>'`", out: "<br>" },
  "a choice of literal and value": given("<", "`q ? q : '<hr>'``!q ? q : '<hr>'`", "&lt;<hr>"),
  "a value before a fallback": given("<", "`q || '&nbsp;'`", "&lt;"),
  "zero before a fallback": { page: S("n = 0") + "`n || '&nbsp;'`", out: "&nbsp;" },
  "numbers still add": { page: S("a = 1; b = 2") + "`a + b + '<br>' + a + b`", out: "3<br>12" },
  "a literal opens a URL": given("javascript:x", "`'<a href=\"' + q + '\">'`", '<a href="about:invalid">'),
  "a literal opens a string in a script URL": given(
    "a'b",
    '<a href=`"javascript:go(\'" + q + "\')"`>',
    /^<a href="javascript:go\('a[^'"]+b'\)">$/,
  ),
  "a literal in a call is a value": { page: "`String('<b>')`", out: "&lt;b&gt;" },
  "markup by way of a variable is text": { page: S("var b = '<b>x</b>'") + "`b`", out: "&lt;b&gt;x&lt;/b&gt;" },
  "markup by way of a variable warns": {
    page: S("var b = '<b>x</b>'") + "`b`",
    out: /x/,
    warns: /atp\.raw/,
    compiled: true,
  },
  "markup by way of a function warns": {
    page: S("function b(x) { return '<b>' + x + '</b>' }") + "`b(1)`",
    out: /1/,
    warns: /atp\.raw/,
    compiled: true,
  },
});

testCases("a backquote in other content types", {
  XML: given(
    "<'",
    '<meta http-equiv="Content-Type" content="text/xml"><script>`q`</script>',
    "<script>&lt;&#39;</script>",
  ),
  CSV: given('<"', '<meta http-equiv="Content-Type" content="text/csv">`q`,<a b=`q`>', '<",<a b=<">'),
  "a type set from script": given(
    "<",
    S("atp.response.setHeader('Content-Type', 'text/plain')") + "<a b=`q`>",
    "<a b=<>",
  ),
  "a type set too late to be HTML": given(
    "<",
    '<meta http-equiv="Content-Type" content="text/plain">`q`' +
      S("atp.response.setHeader('Content-Type', 'text/html')"),
    { fails: /text\/html/ },
  ),
});
