/** The globals of JavaScript that a page sees, where the host has them. */
export const BUILT_IN_NAMES: readonly string[] = /* @__PURE__ */ `
  globalThis undefined NaN Infinity eval parseInt parseFloat isNaN isFinite escape unescape
  encodeURI encodeURIComponent decodeURI decodeURIComponent
  Object Function Array String Number Boolean Date RegExp Math JSON Symbol BigInt Promise Proxy Reflect Intl
  Error EvalError RangeError ReferenceError SyntaxError TypeError URIError AggregateError
  Map Set WeakMap WeakSet WeakRef ArrayBuffer DataView Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array
  Int32Array Uint32Array Float32Array Float64Array BigInt64Array BigUint64Array`
  .trim()
  .split(/\s+/);

/** Whether the engine itself may look a built-in's property of this name up, as in converting an object to text. */
export function isSeenByEngine(key: string): boolean {
  return /^(toString|valueOf|toJSON|toLocaleString|constructor|prototype|length|name|message|\d+)$/.test(key);
}
