import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { bindValue } from "../../../runtime/families/sql/values/bind.ts";
import { exact } from "../../../runtime/families/sql/values/types.ts";
import { script, testCases } from "../../support/cases.ts";

const centsOf = (given: string | number) => bindValue(given, exact(18, 2), (error) => assert.fail(error));

test("a difference of two amounts, worked out in floats, loses no cent", () => {
  const cents = fc.integer({ min: -999_999_999, max: 999_999_999 });
  const property = fc.property(cents, fc.oneof(cents, fc.integer({ min: -999, max: 999 })), (base, change) => {
    const difference = (base + change) / 100 - base / 100;
    assert.deepEqual([centsOf(difference), centsOf(String(difference))], [BigInt(change), BigInt(change)]);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test("decimals that are meant are dropped, not rounded", () => {
  const given = [1.239, 2 / 3, "0.999999999", "0.99999999999999999", "999999999999.9999", 1234567890123.45];
  assert.deepEqual(given.map(centsOf), [123n, 66n, 99n, 99n, 99999999999999n, 123456789012345n]);
});

testCases("float noise", {
  "costs an FML long nothing, also under strictData": script(
    `f = new atp.fml_table("flds").CENTS; b = new atp.fml_buffer();
    for (n of [19.99 * 100, (-19.99 * 100).toString(), "2.5"]) print(b.setData(n, f) && b.getData(f), " ")`,
    "1999 -1999 false ",
    { files: { flds: "CENTS 101 long -\n" }, config: { strictData: true } },
  ),
});
