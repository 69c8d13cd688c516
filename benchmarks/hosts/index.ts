// npx tsx benchmarks/hosts/index.ts [ROUNDS]
import { measureWorkersBundle } from "./bundle-size.ts";
import { measureColdStarts } from "./cold-start.ts";
import { measureRequestPath } from "./request-path.ts";

const rounds = Number(process.argv[2] ?? 61);
console.log(`A hello page's Workers bundle: ${await measureWorkersBundle()} bytes (target: 20 KB)`);
for (const host of ["node", "lambda"] as const) {
  const { oneLine, hundredPages, thousandPages } = await measureColdStarts(host, rounds);
  console.log(
    `Cold start on ${host}, Node ${process.versions.node}; a one-line handler takes ${oneLine.toFixed(1)} ms`,
  );
  console.log(`  100 pages against that:    ${(hundredPages / oneLine).toFixed(2)}x (target: 1.15x)`);
  console.log(`  1,000 pages against 100:   ${(thousandPages / hundredPages).toFixed(2)}x (target: 1.2x)`);
}
for (const bytes of [100, 30_000]) {
  const { bare, built } = await measureRequestPath(bytes, Math.ceil(rounds / 4));
  console.log(
    `A page of ${bytes} bytes takes ${built.toFixed(1)} µs of the server's CPU, and a ready buffer ${bare.toFixed(1)}`,
  );
  console.log(`  speed against the buffer:  ${(bare / built).toFixed(2)}x`);
}
