/** A fault in how atpc was called, rather than in the site. It is shown without a stack; the exit status is 2. */
export class UsageError extends Error {
  override name = "UsageError";
}
