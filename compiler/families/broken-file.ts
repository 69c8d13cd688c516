import type { Report } from "../diagnostics/diagnostic.ts";
import { formatPosition } from "../diagnostics/source-file.ts";

/** A file with errors that a computed name may pick stops no build. This text travels in its place, for the page that does pick it. */
export function firstErrorOf({ all }: Report): string | undefined {
  const error = all.find(({ severity }) => severity === "error");
  return error && `${formatPosition(error.span)}: ${error.message}`;
}
