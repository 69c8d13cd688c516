import { S, script, testCases } from "../support/cases.ts";

testCases("atp.execute", {
  "runs in place with the page's globals": script(
    "var n = 2; print('<'); atp.execute('a.inc'); print('>', n)",
    "<a2>5",
    { files: { "a.inc": "a`n`" + S("n = 5") } },
  ),
  "a computed name": script("for (i = 1; i < 3; i++) atp.execute('part' + i + '.inc')", "onetwo", {
    files: { "part1.inc": "one", "part2.inc": "two" },
  }),
  "does not see the caller's locals": script("var n = 1; function f(n) { atp.execute('a.inc') } f(2)", "1", {
    files: { "a.inc": "`n`" },
  }),
  "declares globals": script("atp.execute('a.inc'); print(f(), n)", "12", {
    files: { "a.inc": S("var n = 2; function f() { return 1 }") },
  }),
  "a function keeps its own file's text": script("atp.execute('a.inc'); atp.execute('b.inc'); f()", "ba", {
    files: { "a.inc": `${S("function f() {")}a${S("}")}`, "b.inc": "b" },
  }),
  "names are from the page's folder": script("atp.execute('lib/a.inc')", "far", {
    files: { "lib/a.inc": S("atp.execute('b.inc')"), "lib/b.inc": "near", "b.inc": "far" },
  }),
  "a file that executes itself": script("n = 3; atp.execute('a.inc')", "321", {
    files: { "a.inc": "`n`" + S("if (--n) atp.execute('a.inc')") },
  }),
  "quit ends the whole page": script("atp.execute('a.inc'); print('b')", "a", {
    files: { "a.inc": "a" + S("atp.quit()") },
  }),
  "its META tags count when it runs": script("if (0) atp.execute('a.inc'); atp.execute('b.inc')", /./, {
    files: { "a.inc": '<meta http-equiv="X-A" content="1">', "b.inc": '<meta http-equiv="X-B" content="2">' },
    headers: { "x-a": undefined, "x-b": "2" },
  }),
  "an error has its file and line": {
    page: S("atp.execute('a.inc')"),
    files: { "a.inc": `\n${S("null.x")}` },
    fails: /a\.inc:2:/,
  },
  "a constant name may be any file's": script("atp.execute('a.txt')", "a", { files: { "a.txt": "a" } }),
  "a computed name picks among pages and includes alone": {
    page: S("atp.execute(atp.request.f)"),
    files: { "a.sql": "a" },
    args: ["f=a.sql"],
    fails: /a\.sql/,
  },
  "a missing file is named": { page: S("atp.execute('none.inc')"), fails: /none\.inc/ },
  "a visitor's name cannot reach the configuration": {
    page: S("atp.execute(atp.request.f)"),
    args: ["f=atp.config.json"],
    fails: /atp\.config\.json/,
  },
});
