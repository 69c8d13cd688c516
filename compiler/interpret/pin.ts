import type { Dynamic } from "../../runtime/dynamic.ts";

/** What makes two runs of a page agree. */
export interface Pins {
  /** Milliseconds since 1970. */
  now: number;
  seed: number;
  /** One number, in shared memory where a page and the site's modules draw from one sequence on two threads. */
  state?: Int32Array;
}

/**
 * Stops the clock of a global object's `Date`, and makes its `Math.random` repeat from run to run.
 * Gives a function that undoes both.
 */
export function pin(global: Dynamic, { now, seed, state = new Int32Array(1) }: Pins): () => void {
  const RealDate = global.Date;
  const real = { now: RealDate.now, random: global.Math.random };
  RealDate.now = (): number => now;
  global.Date = RealDate.prototype.constructor = new Proxy(RealDate, {
    apply: () => String(new RealDate(now)),
    construct: (target, args, newTarget) => Reflect.construct(target, args.length > 0 ? args : [now], newTarget),
  });

  // Mulberry32.
  state[0] = seed;
  global.Math.random = (): number => {
    const next = (state[0] = (state[0] + 0x6d2b79f5) | 0);
    let mixed = Math.imul(next ^ (next >>> 15), next | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };

  return () => {
    global.Date = RealDate.prototype.constructor = RealDate;
    RealDate.now = real.now;
    global.Math.random = real.random;
  };
}
