// Run with: node --expose-gc --import tsx benchmarks/xml/index.ts
import assert from "node:assert/strict";
import { DOMParser } from "@xmldom/xmldom";
import { XMLParser } from "fast-xml-parser";
import { Budget } from "../../runtime/families/xml/read/budget.ts";
import { checkContent } from "../../runtime/families/xml/read/check-content.ts";
import { LIBRARY_OPTIONS } from "../../runtime/families/xml/read/markup.ts";
import { load } from "../../test/families/xml/document.ts";

const ROUNDS = 5;
const MEGABYTE = 1_000_000;
const collect = globalThis.gc ?? assert.fail("run this with node --expose-gc");

function ordersOf(bytes: number): string {
  const parts = ["<orders>\n"];
  for (let i = 100_000, size = 0; size < bytes; size += parts.at(-1)!.length, i++) {
    parts.push(
      `  <order id="o${i}" status="open">\n    <customer>Customer ${i} &amp; Sons</customer>\n` +
        `    <line sku="A-${i}" quantity="3">Some words about a bolt</line>\n    <total>12.50</total>\n  </order>\n`,
    );
  }
  return [...parts, "</orders>"].join("");
}

/** Medians of interleaved rounds, in milliseconds of CPU time, the collector's included. */
function race<Name extends string>(entrants: Record<Name, () => unknown>): Record<Name, number> {
  const runs = Object.entries<() => unknown>(entrants).map(([name, run]) => ({ name, run, times: [] as number[] }));
  for (let round = 0; round <= ROUNDS; round++) {
    for (const { run, times } of runs) {
      collect();
      const start = process.cpuUsage();
      run();
      const { user, system } = process.cpuUsage(start);
      if (round > 0) times.push((user + system) / 1000);
    }
  }
  const medians = runs.map(({ name, times }) => [name, times.sort((a, b) => a - b)[(ROUNDS - 1) / 2]]);
  return Object.fromEntries(medians);
}

function heapOf(text: string): number {
  collect();
  const before = process.memoryUsage().heapUsed;
  const document = load(text);
  collect();
  const bytes = process.memoryUsage().heapUsed - before;
  assert.equal(document.parseError.reason, "");
  return bytes;
}

/** Asks for the list anew on each turn, as old pages do. */
function loopOver(text: string, passes: number): () => void {
  const document = load(text);
  const root = document.documentElement;
  return () => {
    for (let pass = 0; pass < passes; pass++) {
      for (let i = 0; i < root.childNodes.length; i++) assert.ok(root.childNodes.item(i));
      for (let i = 0; i < document.getElementsByTagName("line").length; i++)
        assert.ok(document.getElementsByTagName("line").item(i));
    }
  };
}

const [small, large] = [ordersOf(MEGABYTE), ordersOf(10 * MEGABYTE)];
const ratio = (a: number, b: number): string => (a / b).toFixed(2);
const budget = new Budget({ xmlDepth: 1000, xmlEntityBytes: 0 });

const loads = race({
  ours: () => load(small),
  xmldom: () => new DOMParser().parseFromString(small, "text/xml"),
  library: () => new XMLParser(LIBRARY_OPTIONS).parse(small),
  check: () => checkContent({ text: small, url: null }, 0, "root", budget),
});
console.log(
  `Loading 1 MB: ${loads.ours.toFixed(0)} ms, ${ratio(loads.xmldom, loads.ours)} times as fast as @xmldom/xmldom`,
);
console.log(
  `  share of fast-xml-parser: ${ratio(loads.library, loads.ours)}; of our check: ${ratio(loads.check, loads.ours)}`,
);

// Ten loads, so that both sides pay the same for warming up after a collection.
const sizes = race({ tenSmall: () => Array.from({ length: 10 }, () => load(small)), large: () => load(large) });
console.log(`10 MB against 1 MB\n  time to load: ${ratio(sizes.large, sizes.tenSmall / 10)}`);
console.log(`  memory of the tree: ${ratio(heapOf(large), heapOf(small))}`);
const loops = race({ tenSmall: loopOver(small, 50), large: loopOver(large, 5) });
console.log(`  time of a loop over item(i): ${ratio(loops.large, loops.tenSmall / 10)}`);
