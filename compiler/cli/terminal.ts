export const SITE_HAS_ERRORS = 1;
export const WRONG_USAGE = 2;

/** Ends the process, which the site's globals may otherwise hold open with a timer or a connection. */
export async function exitWhenFlushed(status: number): Promise<never> {
  for (const stream of [process.stdout, process.stderr]) await new Promise((resolve) => stream.write("", resolve));
  process.exit(status);
}
