import assert from "node:assert/strict";
import { test } from "node:test";
import { S, script, testCases } from "../support/cases.ts";
import { MODES, openSite, runSite } from "../support/site.ts";

const brief = { limits: { pageSeconds: 0.2 } };
/** For a test in which a page must also finish in time, on a busy machine. */
const ample = { limits: { pageSeconds: 3 } };
const small = { limits: { outputBytes: 1000 } };

testCases("a page that throws", {
  "the column of the fault": {
    page: "<p>\nab<SERVER>  throw new Error('x')</SERVER>",
    fails: /page\.atp:2:(13|19): Error: x/,
  },
  "in a backquote": { page: "\n\n<i id=`null.x`>", fails: /page\.atp:3:\d+: TypeError/ },
  "the innermost function": { page: S("\nfunction f() {\n  null.x\n}\nf()"), fails: /page\.atp:3:/ },
  "inside the runtime, at the page's call": { page: S("\n\natp.response.status = 1"), fails: /page\.atp:3:/ },
  "a thrown string": { page: S("\nthrow 'oops'"), fails: /page\.atp:2:\d+: oops/ },
  "a thrown null": { page: S("throw null"), fails: /page\.atp.*null/ },
  "endless recursion": { page: S("function f() { f() } f()"), fails: /page\.atp:1:\d+: RangeError/ },
});

testCases("limits", {
  "a runaway loop": { page: S("for (;;);"), config: brief, fails: /pageSeconds/ },
  "no catch sees the time limit": {
    page: S("for (;;) try { while (true); } catch (e) {}"),
    config: brief,
    fails: /pageSeconds/,
  },
  "a call that never returns": {
    page: "`never()`",
    config: { ...brief, globals: "lib.ts" },
    files: { "lib.ts": "export async function never() { await new Promise(() => {}); }" },
    fails: /pageSeconds/,
  },
  "output at the limit": script("print(new Array(1001).join('x'))", "x".repeat(1000), { config: small }),
  "output past the limit": { page: S("print(new Array(1002).join('x'))"), config: small, fails: /outputBytes/ },
  "no catch sees the output limit": {
    page: S("for (;;) try { print('xxxxxxxx') } catch (e) {}"),
    config: small,
    fails: /outputBytes/,
  },
});

for (const mode of MODES) {
  test(`a visitor gets no detail, and the log gets one line (${mode})`, async () => {
    const files = { "page.atp": `partial${S("throw new Error(atp.request.q)")}` };
    const { status, text, log } = await runSite(files, { mode, args: ["q=secret\nsecond line"] });
    assert.equal(status, 500);
    assert.doesNotMatch(text, /partial|secret|page\.atp/);
    assert.equal(log.length, 1);
    assert.match(log[0], /^page\.atp:1:\d+: Error: secret second line$/);
  });

  test(`the site goes on after a runaway page (${mode})`, async () => {
    await using site = await openSite({ "loop.atp": S("while (1);"), "fine.atp": "`1 + 1`" }, { mode, config: ample });
    assert.equal((await site.request("loop.atp")).status, 500);
    assert.equal((await site.request("fine.atp")).text, "2");
  });

  test(`a request starts clean (${mode})`, async () => {
    const page = S("print(typeof seen, typeof ''.mark, typeof atp.mark); seen = String.prototype.mark = atp.mark = 1");
    await using site = await openSite({ "page.atp": page }, { mode });
    for (let i = 0; i < 3; i++) assert.equal((await site.request("page.atp")).text, "undefined".repeat(3));
  });
}
