// Pages as they were written by hand: values without quotes, and tags that are split across branches, prints and functions.
import fc from "fast-check";

/** Text, or a value: `t` is any text, `w` a word and `n` a number. */
type Token = string | { name: "t" | "w" | "n" };

const [t, w, n] = (["t", "w", "n"] as const).map((name): Token => ({ name }));
const ATTRIBUTES: Token[][] = [
  [' title="a ', t, '"'],
  [" alt='", t, "'"],
  [" id=", w],
  [" width=", n, "%"],
  [" name=f_", w, "_", n],
  [" href=/a/", w, "/"],
  [' href="', w, ".atp?q=", t, '"'],
  [" onclick=\"go('", t, "', ", n, ')"'],
  [" onblur=go(", n, ")"],
  [" src=\"javascript:go('", t, "')\""],
  [" selected"],
];
const OTHERS: Token[][] = [
  ["text ", t, " it's"],
  ["<!-- ", t, " -->"],
  ['<script>go("', t, '", ', n, "); // it's\n</script>"],
  ["<script><!--\nif (a < ", n, ") go('", t, "')\n//--></script>"],
  ["<textarea>", t, "</textarea>"],
  ["<style>p { color: ", w, " }</style>"],
];

const S = (code: string) => `<SERVER>${code}</SERVER>`;
const quote = (text: string) => JSON.stringify(text);
const typed = (tokens: Token[]) =>
  tokens.map((each) => (typeof each === "string" ? each : `\`${each.name}\``)).join("");
const joined = (tokens: Token[]) =>
  ['""', ...tokens.map((each) => (typeof each === "string" ? quote(each) : each.name))].join(" + ");

/** Ways to write some tokens. `id` is for a name that nothing else has. Those that print are given only text. */
const WAYS: ((tokens: Token[], id: string) => string)[] = [
  typed,
  typed,
  (tokens) => S("if (a) {") + typed(tokens) + S("} else {") + typed(tokens) + S("}"),
  (tokens) => S("if (b) {") + typed(tokens) + S("} if (!b) {") + typed(tokens) + S("}"),
  (tokens) => S("if (k == 1) {") + typed(tokens) + S("} if (k == 0) {") + typed(tokens) + S("}"),
  (tokens) => S("switch (k) { case 0:") + typed(tokens) + S("break; default:") + typed(tokens) + S("}"),
  (tokens, id) => S(`for (${id} = 0; ${id} < 1; ${id}++) {`) + typed(tokens) + S("}"),
  (tokens, id) => S(`function ${id}() {`) + typed(tokens) + S(`} ${id}();`),
  (tokens, id) => S(`${id} = { f: function () {`) + typed(tokens) + S(`} }; ${id}.f();`),
];
const PRINTS: ((text: string, id: string) => string)[] = [
  (text) => S(`atp.print(${quote(text)});`),
  (text) => S(`print(a ? ${quote(text)} : ${quote(text)});`),
  (text) => S(`say(${quote(text)});`),
  (text, id) => S(`${id} = ${quote(text.slice(0, 3))}; ${id} += ${quote(text.slice(3))}; print(${id});`),
  (text, id) => S(`${id} = [${quote(text)}]; print(${id}[0]);`),
  (text, id) => S(`function ${id}() { return ${quote(text)} } print(${id}());`),
];

const attribute = fc.tuple(fc.constantFrom(...ATTRIBUTES), fc.nat(3));
const element = fc.oneof(
  fc.constantFrom(...OTHERS).map((tokens) => [{ tokens, test: 0 }]),
  fc
    .uniqueArray(attribute, { maxLength: 3, selector: ([tokens]) => String(tokens[0]).slice(0, 5) })
    .map((list) => [
      { tokens: ["<p"], test: 0 },
      ...list.map(([tokens, test]) => ({ tokens, test })),
      { tokens: [">"], test: 0 },
    ]),
);

/** It takes `t`, `w`, `n` and the switches `a`, `b` and `k` from the request. */
export const messyPage = fc
  .tuple(fc.array(element, { minLength: 2, maxLength: 5 }), fc.infiniteStream(fc.nat(999)))
  .map(([elements, stream]) => {
    const pick = (count: number): number => stream.next().value % count;
    let ids = 0;
    function write(tokens: Token[]): string {
      let page = "";
      for (let at = 0; at < tokens.length;) {
        const some = tokens.slice(at, (at += 1 + pick(3)));
        const id = `x${ids++}`;
        if (some.every((each) => typeof each === "string") && pick(2))
          page += PRINTS[pick(PRINTS.length)](some.join(""), id);
        // A fragment that starts a value without quotes is the whole of that value.
        else if (typeof some[0] === "string" && pick(5) === 0) page += `\`${joined(some)}\``;
        else page += WAYS[pick(WAYS.length)](some, id);
      }
      return page;
    }
    const body = elements
      .flat()
      .map(({ tokens, test }) => (test === 1 ? S("if (a) {") + write(tokens) + S("}") : write(tokens)));
    return S("var { t, w, n, a, b } = atp.request, k = +atp.request.k; function say(s) { print(s) }") + body.join("");
  });
