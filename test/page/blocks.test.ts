import { S, script, testCases } from "../support/cases.ts";

testCases("text", {
  "text is kept as written": {
    page: "C:\\new\\users\\1 costs ${price}\r\n\u2028é\\",
    out: "C:\\new\\users\\1 costs ${price}\r\n\u2028é\\",
  },
  "an empty page": { page: "", out: "" },
  "every kind of line end": { page: "a\nb\r\nc\rd\n\n", out: "a\nb\r\nc\rd\n\n" },
  "quotes, NUL and the end of a comment": { page: "\"'\0*/\t</script>", out: "\"'\0*/\t</script>" },
  "the line end after a block stays": { page: `${S("")}\r\nx`, out: "\r\nx" },
  "fixed text of every short length": {
    page: Array.from({ length: 70 }, (_, n) => "é".repeat(n % 2) + "x".repeat(n) + "`0`").join(""),
    out: Array.from({ length: 70 }, (_, n) => "é".repeat(n % 2) + "x".repeat(n) + "0").join(""),
  },
  "text larger than the first buffer": { page: "ab".repeat(100_000) + "`1`", out: "ab".repeat(100_000) + "1" },
  "a tag whose name only starts with SERVER": { page: "<servers>x</servers>", out: "<servers>x</servers>" },
});

testCases("blocks", {
  "tags in any case": { page: `a<server >atp.print(1, "b", null)</Server>c`, out: "a1bnullc" },
  "a line comment ends a block": { page: `A${S("var n = 1 // don't")}B`, out: "AB" },
  "a backquote inside script is script": { page: S('/* `x */ atp.println("a`b")'), out: "a`b\n" },
  "a loop spans blocks": { page: S("for (i = 1; i < 4; i++) {") + "<li>`i`" + S("}"), out: "<li>1<li>2<li>3" },
  "else in its own block": { page: `${S("if (0) {")}a${S("}")}\n${S("else {")}b${S("}")}`, out: "b" },
  "case in its own block": { page: `${S("switch (1) {")}\n${S("case 1:")}one${S("}")}`, out: "one" },
  "text inside a function": {
    page: S("function row(x) {") + "<td>`x`</td>" + S("} row(1); row(2)"),
    out: "<td>1</td><td>2</td>",
  },
  "a block in a comment runs": { page: `<!-- ${S("atp.print('ran')")} -->`, out: "<!-- ran -->" },
  "an unmatched tag": { page: "<p>\n<SERVER>x = 1", fails: /page\.atp:2:1/ },
  "a syntax error has its line": { page: "<p>\r\n<SERVER>\r\nvar n = (1 + ;\r\n</SERVER>", fails: /page\.atp:3:/ },
  "a thrown error has its line": { page: "<SERVER>\r\n/* a\r\nb */\r\nmissing()\r\n</SERVER>", fails: /page\.atp:4/ },
  "blanks before the end of either tag": { page: "<SERVER\n>print(1)</SERVER\t>", out: "1" },
  "a block inside a tag": { page: `<td ${S("print('nowrap')")} id="${S("print(7)")}">`, out: '<td nowrap id="7">' },
  "a block inside client script": { page: `<script>n = ${S("print(1 + 1)")}</script>`, out: "<script>n = 2</script>" },
  "an end tag in a string ends the block": { page: S('print("</SERVER>")'), fails: /<\\\/SERVER>/ },
  "an escaped end tag": script('print("<\\/SERVER>")', "</SERVER>"),
  "a stray end tag": { page: "a\n b</SERVER>", fails: /page\.atp:2:3/ },
  "printed tags are only text": script("print('<!--#include file=\"x\"-->`1`')", '<!--#include file="x"-->`1`'),
  "blocks share their variables": { page: `${S("var a = 1")}-${S("print(a + 1)")}`, out: "-2" },
  "two blocks side by side are two statements": { page: S("a = 1") + S("(print)(a)"), out: "1" },
  "a function is hoisted across blocks": { page: `${S("f()")}-${S("function f() { print(1) }")}`, out: "1-" },
});

testCases("across blocks", {
  "text is the one statement of an if": { page: `${S("if (0)")}a\`1\`b${S("print('c')")}`, out: "c" },
  "text is the one statement of a loop": { page: `${S("for (i = 0; i < 2; i++)")}<\`i\`>${S("")}`, out: "<0><1>" },
  "text on both sides of an else": { page: `${S("if (0)")}a${S("else")}b${S("")}`, out: "b" },
  "catch and finally in their own blocks": {
    page: `${S("try {")}a${S("throw 1 }")}\n${S("catch (e) {")}b${S("}")} ${S("finally {")}c${S("}")}`,
    out: "abc",
  },
  "while after do": { page: `${S("i = 0; do {")}\`i\`${S("}")}\n${S("while (++i < 2)")}`, out: "01" },
  "blank text stays where a statement can stand": { page: `${S("if (1) {")} ${S("}")}\n${S("print(1)")}`, out: " \n1" },
  "break and continue skip text": {
    page: `${S("for (i = 0; ; i++) { if (i == 1) continue; if (i == 3) break;")}[\`i\`]${S("}")}`,
    out: "[0][2]",
  },
  "text in a recursive function": {
    page: `${S("function f(n) { if (!n) return;")}(${S("f(n - 1)")})${S("} f(2)")}`,
    out: "(())",
  },
  "text in a function that is never called": { page: `${S("function f() {")}a${S("}")}b`, out: "b" },
  "text before else": { page: `${S("if (1) { }")}x${S("else { }")}`, fails: /page\.atp:1:/ },
  "text inside an expression": { page: `${S("a = f(1,")}x${S("2)")}`, fails: /page\.atp:1:/ },
  "a brace that is never closed": { page: `${S("if (1) {")}x`, fails: /page\.atp:1:/ },
});
