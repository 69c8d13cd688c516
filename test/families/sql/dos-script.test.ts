import assert from "node:assert/strict";
import { test } from "node:test";
import { parseScript } from "../../../runtime/families/sql/parse/index.ts";

test("a script may end in Ctrl-Z", () => {
  assert.equal([...parseScript("drop table a;\r\ndrop table b;\r\n\x1a")].length, 2);
});
