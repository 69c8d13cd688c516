import assert from "node:assert/strict";
import { test } from "node:test";
import { BUILT_IN_NAMES } from "../../runtime/language/built-ins.ts";
import { openSite, runSite } from "../support/site.ts";

const LIB = `export async function pause(turns: number): Promise<string> {
  for (let i = 0; i < turns; i++) await (i % 2 ? new Promise((go) => setImmediate(go)) : undefined);
  return String((("" as any).mine ?? ([] as any).mine ?? "") + [1, 2].join());
}`;

const CHANGING = `<SERVER>
  print(typeof id, typeof "".mine, RegExp.$1, "|");
  id = atp.request.id;
  String.prototype.mine = function () { pause(id % 3); return id };
  Object.prototype["extra" + id] = true;
  Array.prototype.join = function () { return "joined" + id };
  Math.round = id;
  delete Math.floor;
  /(\\d+)/.test("a" + id);
  for (i = 0; i < 3; i++) {
    print(pause((id * 7 + i) % 5), "".mine(), [1].join(), Math.round, Math.floor, RegExp.$1);
    for (key in {}) print(key);
    print("|");
  }
  if (id % 10 == 0) throw "out";
</SERVER>`;

const PLAIN = `<SERVER>for (i = 0; i < 4; i++) { pause(i); print(typeof "".mine, [1, 2].join(), Math.floor(1.5)); for (key in {}) print(key) }</SERVER>`;

function takeStock() {
  const objects = BUILT_IN_NAMES.map((name) => Reflect.get(globalThis, name)).filter(
    (value) => Object(value) === value && value !== globalThis,
  );
  return [...objects, ...objects.flatMap(({ prototype }) => prototype ?? [])].map(
    (object) => new Map(Reflect.ownKeys(object).map((key) => [key, Object.getOwnPropertyDescriptor(object, key)])),
  );
}

test("500 requests that interleave share no global, built-in, match or output", async () => {
  await using site = await openSite(
    { "changing.atp": CHANGING, "plain.atp": PLAIN, "lib.ts": LIB },
    { mode: "compiled", config: { globals: "lib.ts" } },
  );
  const before = takeStock();
  const globalNames = Object.keys(globalThis);
  const results = await Promise.all(
    Array.from({ length: 500 }, (_, id) =>
      site.request(id % 5 === 4 ? "plain.atp" : "changing.atp", { args: [`id=${id}`] }),
    ),
  );
  results.forEach(({ text, status }, id) => {
    if (id % 10 === 0) assert.equal(status, 500);
    else if (id % 5 === 4) assert.equal(text, "undefined1,21".repeat(4));
    else assert.equal(text, `undefinedundefined|${`1,2${id}joined${id}${id}undefined${id}extra${id}|`.repeat(3)}`);
  });
  assert.deepEqual(takeStock(), before);
  assert.deepEqual(Object.keys(globalThis), globalNames);
});

for (const [name, script] of Object.entries({
  loop: "while (true) try { for (;;); } catch (e) {}",
  recursion: "function f(n) { return n ? f(n - 1) + f(n - 1) : 1 } f(200)",
  "loop of blocking calls": "for (;;) pause(1)",
})) {
  test(`a runaway ${name} is stopped`, async () => {
    const config = { globals: "lib.ts", limits: { pageSeconds: 0.1 } };
    const { status, log } = await runSite(
      { "page.atp": `<SERVER>${script}</SERVER>`, "lib.ts": LIB },
      { mode: "compiled", config },
    );
    assert.equal(status, 500);
    assert.match(log.join(), /page\.atp.*limits\.pageSeconds/);
  });
}
