import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { readMultipart } from "../../runtime/request/multipart.ts";

function read(disposition: string, usual?: string) {
  const body = Buffer.from(`--b\r\nContent-Disposition: form-data;${disposition}\r\n\r\nx\r\n--b--`, "latin1");
  const fields = readMultipart(body, "multipart/form-data; boundary=b", 10, usual);
  assert.ok(Array.isArray(fields));
  return fields.map(([name, value]) => (typeof value === "string" ? [name] : [name, value.filename]))[0];
}

test("a part's name is read however its header is written", () => {
  assert.deepEqual(read('\r\n name="a";\r\n\tfilename="b"'), ["a", "b"]);
  assert.deepEqual(read(' name="a\\"'), ["a\\"]);
  assert.deepEqual(read(' name="a\\"; filename="b"'), ["a\\", "b"]);
  assert.deepEqual(read(' name="a\\"b; c"'), ['a"b; c']);
  assert.deepEqual(read(' filename="x; name=y"; name=a'), ["a", "x; name=y"]);
});

test("the second byte of a Shift_JIS character is no backslash", () => {
  assert.deepEqual(read(' name="\x95\x5c"; filename="C:\\\x95\x5c.txt"', "shift_jis"), ["表", "表.txt"]);
});

test("what FormData sends comes back", async () => {
  const name = fc.string({ unit: fc.constantFrom(...'a\\"; =é'), minLength: 1 });
  const property = fc.asyncProperty(fc.array(fc.tuple(name, name), { minLength: 1 }), async (fields) => {
    const form = new FormData();
    for (const [key, value] of fields) form.append(key, value);
    const sent = new Response(form);
    const body = new Uint8Array(await sent.arrayBuffer());
    assert.deepEqual(readMultipart(body, sent.headers.get("content-type")!, 100), fields);
  });
  await fc.assert(property, { seed: 1 });
});
