import type { Spread } from "./rounds.ts";
import { formatFigure } from "./table.ts";

export interface Result {
  measure: string;
  value: number;
  unit: string;
  /** Absent for a figure that is only for information. */
  target?: { least: number } | { most: number };
}

export interface Run {
  /** A file to draw the chart in. */
  chart: string | undefined;
  /** The folder of another checkout of atpc, to compare with. */
  against: string | undefined;
  /** The fastest other engine on the table, once that is known. */
  tableRival: string;
}

export function ratio(measure: string, value: number, target?: Result["target"]): Result {
  return { measure, value, unit: "x", target };
}

export function formatSpread({ median, low, high }: Spread): string {
  return `${formatFigure(median)} ±${Math.round((50 * (high - low)) / median)}%`;
}
