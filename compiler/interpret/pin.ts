import type { Dynamic } from "../../runtime/dynamic.ts";

/** What makes two runs of a page agree. */
export interface Pins {
  /** Milliseconds since 1970. */
  now: number;
  seed: number;
}

/** Stops the clock of a global object's `Date`, and makes its `Math.random` repeat from run to run. */
export function pin(global: Dynamic, { now, seed }: Pins): void {
  const RealDate = global.Date;
  RealDate.now = (): number => now;
  global.Date = RealDate.prototype.constructor = new Proxy(RealDate, {
    apply: () => String(new RealDate(now)),
    construct: (target, args, newTarget) => Reflect.construct(target, args.length > 0 ? args : [now], newTarget),
  });

  // Mulberry32.
  let state = seed | 0;
  global.Math.random = (): number => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}
