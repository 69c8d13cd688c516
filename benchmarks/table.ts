import type { Measurement } from "./measure.ts";

/** A Markdown table of one workload, with each engine's speed as a multiple of the fastest peer's. */
export function formatTable(measurements: readonly Measurement[]): string {
  const [best] = measurements.filter(({ engine }) => engine.role === "peer").toSorted((a, b) => a.median - b.median);
  const rows = [
    ["Engine", "µs a render", "Quartiles", `Speed against ${best.engine.label}`],
    ...measurements.map(({ engine, median, low, high }) => [
      engine.label,
      median.toFixed(1),
      `${low.toFixed(1)} to ${high.toFixed(1)}`,
      `${(best.median / median).toFixed(2)}x`,
    ]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const rule = widths.map((width) => "-".repeat(width));
  const line = (row: string[]): string => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  return rows.toSpliced(1, 0, rule).map(line).join("\n");
}

/** How many times as fast the first engine is as each interpreted one. */
export function formatSpeedUps([first, ...rest]: readonly Measurement[]): string {
  return rest
    .filter(({ engine }) => engine.role === "interpreted")
    .map(
      ({ engine, median }) => `${first.engine.label} against ${engine.label}: ${(median / first.median).toFixed(1)}x`,
    )
    .join("\n");
}
