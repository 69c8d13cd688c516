// npx tsx benchmarks/hosts/index.ts [ROUNDS]
import { measureWorkersBundle } from "./bundle-size.ts";
import { measureColdStarts } from "./cold-start.ts";
import { measureRequestPath } from "./request-path.ts";

const rounds = Number(process.argv[2] ?? 61);
console.log(`A hello page's Workers bundle: ${await measureWorkersBundle()} bytes (target: 20 KB)`);
for (const host of ["node", "lambda"] as const) {
  console.log(`Cold start on ${host}, Node ${process.versions.node} (targets: 1.15x and 1.2x)`);
  for (const [kind, { oneLine, hundredPages, thousandPages }] of Object.entries(
    await measureColdStarts(host, rounds),
  )) {
    const [site, growth] = [hundredPages / oneLine, thousandPages / hundredPages].map((ratio) => ratio.toFixed(2));
    console.log(
      `  ${kind}: a one-line handler ${oneLine.toFixed(1)} ms; 100 pages ${site}x that; 1,000 pages ${growth}x of 100`,
    );
  }
}
for (const bytes of [100, 30_000]) {
  const { bare, built } = await measureRequestPath(bytes, Math.ceil(rounds / 4));
  console.log(
    `A page of ${bytes} bytes takes ${built.toFixed(1)} µs of the server's CPU, and a ready buffer ${bare.toFixed(1)}`,
  );
  console.log(`  speed against the buffer:  ${(bare / built).toFixed(2)}x`);
}
