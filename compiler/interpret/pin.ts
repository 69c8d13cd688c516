import type { Dynamic } from "../../runtime/support/dynamic.ts";

/** What makes two runs of a page agree. */
export interface Pins {
  /** Milliseconds since 1970. A change reaches the thread that makes it, and no other. */
  now: number;
  seed: number;
  /** One number, in shared memory where a page and the site's modules draw from one sequence on two threads. */
  state?: Int32Array;
  /** Pins the random bytes of `crypto` too. Never where they could reach a real database or server. */
  hasCrypto?: boolean;
}

/** Stops the clock of a global object's `Date`, and makes its `Math.random` repeat from run to run. */
export function pin(global: Dynamic, pins: Pins): void {
  const { seed, state = new Int32Array(1), hasCrypto } = pins;
  const RealDate = global.Date;
  RealDate.now = (): number => pins.now;
  global.Date = RealDate.prototype.constructor = new Proxy(RealDate, {
    apply: () => String(new RealDate(pins.now)),
    construct: (target, args, newTarget) => Reflect.construct(target, args.length > 0 ? args : [pins.now], newTarget),
  });

  // Mulberry32.
  // Whoever shares the state sets it before each request.
  if (!pins.state) state[0] = seed;
  global.Math.random = (): number => {
    const next = (state[0] = (state[0] + 0x6d2b79f5) | 0);
    let mixed = Math.imul(next ^ (next >>> 15), next | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  if (hasCrypto && global === globalThis) pinCrypto(Math.random);
}

/** The site's modules make tokens with these. Pages cannot see them. */
function pinCrypto(random: () => number): void {
  function getRandomValues<T extends ArrayBufferView>(array: T): T {
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    for (let i = 0; i < bytes.length; i++) bytes[i] = random() * 256;
    return array;
  }
  const randomBytes = (size: number, callback?: (error: null, bytes: Buffer) => void): Buffer => {
    const bytes = getRandomValues(Buffer.alloc(size));
    if (callback) queueMicrotask(() => callback(null, bytes));
    return bytes;
  };
  const randomUUID = (): string =>
    randomBytes(15)
      .toString("hex")
      .replace(/(.{8})(.{4})(.{3})(.{3})/, "$1-$2-4$3-8$4-");
  Object.assign(globalThis.crypto, { getRandomValues, randomUUID });
  Object.assign(process.getBuiltinModule("node:crypto"), { randomBytes, randomUUID });
  process.getBuiltinModule("node:module").syncBuiltinESMExports();
}
