import type { Dynamic } from "../support/dynamic.ts";
import { refuseCode } from "./by-name.ts";
import { isObject } from "./shared.ts";

const madeAsync = /* @__PURE__ */ new WeakSet<object>();
const nativeToString = Function.prototype.toString;

function hide(target: object, key: PropertyKey, value: unknown, configurable = true): void {
  Object.defineProperty(target, key, { __proto__: null, value, writable: true, configurable } as PropertyDescriptor);
}

/** Gives a function that the compiler made `async` what it had as its author wrote it: a `prototype`. */
export function constructible<F extends object>(target: F): F {
  const prototype = {};
  hide(prototype, "constructor", target);
  hide(target, "prototype", prototype, false);
  madeAsync.add(target);
  return Object.setPrototypeOf(target, Function.prototype);
}

/** `new`, for a constructor that may have been made `async`. */
export function construct(target: Dynamic): (...args: unknown[]) => Dynamic {
  return (...args) => {
    if (target === Function) refuseCode("EvalError", "call Function by its own name");
    if (!madeAsync.has(target)) return Reflect.construct(target, args);
    const self = Object.create(isObject(target.prototype) ? target.prototype : Object.prototype);
    return (Reflect.apply(target, self, args) as Promise<unknown>).then((result) => (isObject(result) ? result : self));
  };
}

/** Makes a function print, and give its name, as its author wrote it. */
export function writtenAs<F extends object>(target: F, name: string, text: string): F {
  Object.defineProperty(target, "name", { __proto__: null, value: name } as PropertyDescriptor);
  hide(target, "toString", function toString(this: unknown): unknown {
    const inherited = Function.prototype.toString;
    return inherited === nativeToString && this === target ? text : Reflect.apply(inherited, this, []);
  });
  return target;
}

type Alias = readonly [get: () => unknown, set: (value: Dynamic) => unknown];

/** The sloppy `arguments`: it has `callee`, and each element that has a parameter is that parameter. */
export function sloppyArguments(given: IArguments, callee: unknown, aliases: readonly (Alias | undefined)[]): Dynamic {
  const result: Dynamic = {};
  for (let i = 0; i < given.length; i++) {
    const alias = i < aliases.length ? aliases[i] : undefined;
    const value = alias ? { get: alias[0], set: alias[1] } : { value: given[i], writable: true };
    Object.defineProperty(result, i, {
      __proto__: null,
      ...value,
      enumerable: true,
      configurable: true,
    } as Dynamic);
  }
  hide(result, "length", given.length);
  hide(result, "callee", callee);
  hide(result, Symbol.iterator, given[Symbol.iterator]);
  hide(result, Symbol.toStringTag, "Arguments");
  return result;
}
