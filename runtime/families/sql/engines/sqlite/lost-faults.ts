import type { Dynamic } from "../../../../support/dynamic.ts";

type Callback = (...args: Dynamic[]) => unknown;

interface Keeper {
  /** Wraps a function that SQLite calls. */
  watch(callback: Callback): Callback;
  /** Wraps a step of a statement. One that failed has changed nothing, so a whole statement `mayRepeat`. */
  check(step: () => Dynamic, mayRepeat: boolean): Dynamic;
}

export const NO_KEEPING: Keeper = { watch: (callback) => callback, check: (step) => step() };

/**
 * Once one of our functions has thrown, node:sqlite can lose that error or a later one, and return undefined in
 * place of a result. This gives the error back, so that a failed statement never passes for one with no rows.
 */
export function keepFaults(): Keeper {
  let fault: unknown;
  const check: Keeper["check"] = (step, mayRepeat) => {
    fault = undefined;
    const result = step();
    if (result !== undefined) return result;
    if (fault === undefined && mayRepeat) return check(step, false);
    throw fault ?? Object.assign(new Error("the statement failed"), { code: "ERR_SQLITE_ERROR" });
  };
  const watch: Keeper["watch"] = (callback) => {
    const watched: Callback = (...args) => {
      try {
        return callback(...args);
      } catch (error) {
        fault ??= error;
        throw error;
      }
    };
    // An aggregate takes as many arguments as its step declares.
    return Object.defineProperty(watched, "length", { value: callback.length });
  };
  return { watch, check };
}
