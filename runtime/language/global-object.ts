import type { Dynamic } from "../support/dynamic.ts";
import { BUILT_IN_NAMES } from "./built-ins.ts";
import { isObject } from "./shared.ts";
import { notDefined } from "./unset.ts";

/**
 * The global object of a page that can reach it. `declared` names its `var`s and functions, which cannot be
 * deleted, unless the page uses `watch`, which has to redefine them.
 */
export function globalObject(
  provided: Record<string, unknown>,
  declared: readonly string[],
  isWatchable = false,
): Dynamic {
  const global: Dynamic = {};
  const define = (name: string, value: unknown): void => {
    const isConstant = name === "undefined" || name === "NaN" || name === "Infinity";
    Object.defineProperty(global, name, { value, writable: !isConstant, configurable: !isConstant });
  };
  for (const name of BUILT_IN_NAMES) if (name in globalThis) define(name, (globalThis as Dynamic)[name]);
  for (const [name, value] of Object.entries({ ...provided, globalThis: global })) define(name, value);
  for (const name of declared) {
    if (!Object.hasOwn(global, name))
      Object.defineProperty(global, name, { writable: true, enumerable: true, configurable: isWatchable });
  }
  return global;
}

export function globalValue(global: Dynamic, name: string): Dynamic {
  return name in global ? global[name] : notDefined(name);
}

/** What `var` does in code that runs late. */
export function declareIn(variables: Dynamic, name: string): void {
  if (!Object.hasOwn(variables, name)) variables[name] = undefined;
}

/** `this` as a sloppy function sees it. */
export function sloppyThis(self: unknown, global?: object): Dynamic {
  if (isObject(self)) return self;
  if (self !== undefined && self !== null) return Object(self);
  if (global) return global;
  throw new TypeError(
    `this function was called with ${self} for this; to mean the global object, pass null or this itself`,
  );
}
