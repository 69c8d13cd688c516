import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { escapeHTML } from "../../runtime/output/escape.ts";
import { fixed } from "../../runtime/output/fixed.ts";
import { formatMoney } from "../../runtime/output/money.ts";
import { Output } from "../../runtime/output/output.ts";

const unit = fc.constantFrom(..."ab #=;!$%?|~\0\x7f<>&\"'éЖ€", "\ud83d", "\udce6");
const text = fc
  .tuple(fc.array(unit, { maxLength: 12 }), fc.constantFrom(1, 1, 9, 40, 3000))
  .map(([units, times]) => units.join("").repeat(times));
const write = fc.tuple(
  fc.constantFrom("print", "html", "text"),
  fc.oneof({ weight: 5, arbitrary: text }, fc.integer(), fc.double()),
);

test("the bytes are those of joining the strings first", () => {
  const property = fc.property(fc.array(write, { maxLength: 6 }), (writes) => {
    const out = new Output({ stayEnded() {}, end: assert.fail }, 1e8);
    let expected = "";
    for (const [method, value] of writes) {
      const written =
        method === "text"
          ? String(value).toWellFormed()
          : method === "html"
            ? escapeHTML(String(value))
            : String(value);
      if (method === "text") out.text(fixed(written));
      else out[method](value);
      expected += written;
    }
    assert.ok(Buffer.from(expected).equals(out.bytes()));
    out.release();
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test("whole cents are formatted alike as a number and as long decimal text", () => {
  const property = fc.property(fc.integer({ min: -1e13, max: 1e13 }), (cents) => {
    assert.equal(formatMoney(cents / 100), formatMoney(`${(cents / 100).toFixed(2)}000000000000000`));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
