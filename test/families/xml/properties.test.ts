import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { load, treeOf } from "./document.ts";

const RUNS = { seed: 6, numRuns: 400 };
const textOf = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((all) => all.join(""));
const COMMON = ["x", " ", "\t", "\n", "\r\n", "é", "😀", "007", "/", "=", "\u00a0"];
const REFERENCES = ["&amp;", "&lt;", "&quot;", "&#13;", "&#10;", "&#9;", "&#x1F600;", "&plain;"];
const name = fc.constantFrom("a", "b", "p:c", "q:c", "é", "constructor", "__proto__", "x-1.y");

const attributes = fc
  .uniqueArray(
    fc.oneof(
      fc.tuple(name, textOf(...COMMON, ...REFERENCES, '"', ">")),
      fc.tuple(fc.constantFrom("xmlns", "xmlns:p", "xmlns:q"), fc.constantFrom("urn:1", "urn:2")),
    ),
    { selector: ([key]) => key, maxLength: 4 },
  )
  .map((all) => all.map(([key, value]) => ` ${key}='${value}'`).join(""));

const { element } = fc.letrec<{ element: string; node: string }>((tie) => ({
  element: fc
    .tuple(name, attributes, fc.array(tie("node"), { maxLength: 5 }))
    .map(([tag, written, nodes]) => `<${tag}${written}>${nodes.join("")}</${tag}>`),
  node: fc.oneof(
    { maxDepth: 4 },
    textOf(...COMMON, ...REFERENCES, "&rich;", "]]&gt;", "'"),
    textOf(...COMMON, "<", "&", "]").map((data) => `<![CDATA[${data}]]>`),
    textOf(...COMMON, "<a>", "-x", "'").map((data) => `<!--${data}-->`),
    textOf(...COMMON, "'", '"', "?", "<").map((data) => `<?pi ${data}?>`),
    tie("element"),
    tie("element"),
  ),
}));

const DOCTYPE = `<!DOCTYPE a [<!ENTITY plain "one&#10;two"><!ENTITY rich "<b>&plain;</b>"><!ATTLIST b a NMTOKENS " 1  2">]>`;

test("load, xml, load gives the same tree", () => {
  fc.assert(
    fc.property(fc.constantFrom("", "<?xml version='1.0'?>\n<!--c-->"), element, (prolog, root) => {
      const first = load(prolog + DOCTYPE + root);
      assert.equal(first.parseError.reason, "");
      const second = load(first.xml);
      assert.deepEqual(treeOf(second), treeOf(first));
      assert.equal(second.xml, first.xml);
    }),
    RUNS,
  );
});

test("live lists agree with the tree through any changes", () => {
  const step = fc.tuple(fc.constantFrom("insert", "move", "remove", "replace", "read"), fc.nat(40), fc.nat(40));
  fc.assert(
    fc.property(fc.array(step, { minLength: 30, maxLength: 60 }), (steps) => {
      const document = load(`<a>${"<b/>".repeat(25)}</a>`);
      const root = document.documentElement;
      const lists = [root.childNodes, document.getElementsByTagName("b")];
      for (const [action, i, j] of steps) {
        const [one, other] = [lists[0].item(i), lists[0].item(j)];
        if (action === "insert") root.insertBefore(document.createElement("b"), one);
        else if (one && action === "move") root.insertBefore(one, other);
        else if (one && action === "remove") root.removeChild(one);
        else if (one && other && action === "replace") root.replaceChild(one, other);
        const children = [];
        for (let child = root.firstChild; child; child = child.nextSibling) children.push(child);
        for (const list of lists) {
          assert.equal(list.length, children.length);
          assert.ok(list.item(j) === (children[j] ?? null));
        }
      }
    }),
    RUNS,
  );
});

test("a content model accepts what the like regular expression does", () => {
  const repeat = fc.constantFrom("", "?", "*", "+");
  const { group } = fc.letrec<{ group: string }>((tie) => ({
    group: fc
      .tuple(
        fc.array(fc.oneof({ maxDepth: 2 }, fc.constantFrom("b", "c", "b?", "c*", "b+"), tie("group")), {
          minLength: 1,
          maxLength: 3,
        }),
        fc.constantFrom(",", "|"),
        repeat,
      )
      .map(([parts, separator, times]) => `(${parts.join(separator)})${times}`),
  }));
  fc.assert(
    fc.property(group, textOf("b", "c"), (model, children) => {
      const text = `<!DOCTYPE a [<!ELEMENT a ${model}><!ELEMENT b ANY><!ELEMENT c ANY>]><a>${children.replace(/./g, "<$&/>")}</a>`;
      const fits = new RegExp(`^${model.replaceAll(",", "")}$`).test(children);
      assert.equal(load(text, { validates: true }).parseError.errorCode, fits ? 0 : 2);
    }),
    RUNS,
  );
});
