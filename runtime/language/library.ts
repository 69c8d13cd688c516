import type { Awaitable } from "../support/awaitable.ts";
import type { Dynamic } from "../support/dynamic.ts";

/** One request's copy of an include that pages share as a module. */
export interface Library {
  /** Its globals that may be assigned. One that does not exist yet holds `unset`. */
  variables: Dynamic;
  /** The functions that it declares, and that nothing assigns. */
  functions: Dynamic;
  /** Runs its statements. The page calls this where it includes the file. */
  run(): Awaitable<void>;
}
