/** The type of a page's variable whose assignments do not agree on a narrower one. */
// oxlint-disable-next-line typescript/no-explicit-any
export type Dynamic = any;

/** Hides a constant from the type checker, which refuses `if ("a")` even through a cast. */
export function dynamic(value: unknown): Dynamic {
  return value;
}
