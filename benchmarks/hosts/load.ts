// npx tsx benchmarks/hosts/load.ts: a minute of mixed load on the loopback address. A wrong response ends it.
import { runMixedLoad } from "../../test/hosts/mixed-load.ts";

const { visits, memory } = await runMixedLoad(6, (_visits, seconds) => seconds >= 10);
console.table(visits);
console.log(`Heap and buffers after each 10 s, in MB: ${memory.map((bytes) => (bytes / 1e6).toFixed(1)).join(", ")}`);
