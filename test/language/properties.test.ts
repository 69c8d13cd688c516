// SEED picks other inputs, and SECONDS goes on trying them for that long.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { compile, interpret, siteOf } from "./in-thread.ts";
import { generateProgram } from "./programs.ts";

const seed = Number(process.env.SEED ?? 1);
const seconds = Number(process.env.SECONDS ?? 0);

const KINDS = {
  programs: (n: number) => ({ "page.atp": generateProgram(n) }),
  "programs with libraries": (n: number) => {
    const { page, include } = generateProgram(n, { libraries: true });
    return { "page.atp": page, "library.inc": include };
  },
};

for (const [kind, generate] of Object.entries(KINDS)) {
  test(`generated ${kind} give the same output compiled and interpreted`, async (t) => {
    const end = Date.now() + seconds * 1000;
    let count = 0;
    for (; count < 100 || Date.now() < end; count++) {
      const files = generate(seed + count);
      const site = siteOf(files);
      const { run, diagnostics } = compile(site);
      const context = `seed ${seed + count}:\n${Object.values(files).join("\n")}`;
      assert.ok(run, `${diagnostics.map(({ message }) => message)}\n${context}`);
      const [compiled, interpreted] = [await run(), interpret(site)!];
      assert.equal(compiled.text, interpreted.text, context);
      // Messages quote the code that failed, which is not the same text in both.
      assert.equal(compiled.failure?.split(":")[0], interpreted.failure?.split(":")[0], context);
    }
    t.diagnostic(`${count} programs`);
  });
}

const PIECES =
  String.raw`<SERVER> </SERVER> <server\t> ${"`"} ${"`"} ${"`"} ${"${"} <!-- --> <!--#include\tfile="part.inc"--> <!--#include
  <meta\thttp-equiv=a\tcontent=b> <meta\tname=ATP_DISABLE_BACKQUOTE\tcontent=yes> <meta\t <a\thref= <i\tonclick=" <script> </script> <style>
  < > " ' = / \\ ( ) { } [ ] ; , + || ? : // /* */ \n \r\n \t \u2028 \ud83d é a 1 "b" if(a) else for(;a;) switch(a){ case\t1: try{ }catch(e){
  }catch(e\tif\te){ function\tf(){ var\ta=0; print(1) atp.raw(a) $atp $atp$0$ {$atp$run+0;}`
    .split(/\s+/)
    .map((piece) => JSON.parse(`"${piece.replaceAll('"', '\\"')}"`));

test("any text gives output or a diagnostic", async (t) => {
  const text = fc
    .array(
      fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...PIECES) }, fc.string({ unit: "binary", maxLength: 3 })),
      { maxLength: 24 },
    )
    .map((pieces) => pieces.join(""));
  const wrapped = fc
    .tuple(text, text, text)
    .map(([a, b, c]) => `<SERVER>var a = 0</SERVER>${a}\`a\`${b}<SERVER>a++</SERVER>${c}`);
  let count = 0;
  const property = fc.asyncProperty(fc.oneof(text, wrapped), text, async (page, part) => {
    count++;
    const site = siteOf({ "page.atp": page, "part.inc": part });
    const { run, diagnostics } = compile(site);
    if (run) assert.equal((await run()).text, interpret(site)?.text);
    else
      assert.ok(diagnostics.some(({ severity, span }) => severity === "error" && span.start <= span.file.text.length));
  });
  await fc.assert(
    property,
    seconds > 0 ? { seed, numRuns: 1e9, interruptAfterTimeLimit: seconds * 1000 } : { seed, numRuns: 1500 },
  );
  t.diagnostic(`${count} texts`);
});
