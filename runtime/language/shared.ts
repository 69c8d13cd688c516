import type { Dynamic } from "../support/dynamic.ts";
import { ATPException } from "../support/errors.ts";
import { BUILT_IN_NAMES } from "./built-ins.ts";

let builtIns: WeakSet<object> | undefined;

export function isObject(value: unknown): value is object {
  return typeof value === "function" || (typeof value === "object" && value !== null);
}

/** Whether this is one of JavaScript's own objects, which every request shares. */
export function isBuiltIn(value: unknown): boolean {
  return builtInObjects().has(value as object);
}

/** The same, or the prototype of one of our own classes. */
export function isShared(value: unknown): value is object {
  if (isBuiltIn(value)) return true;
  return isObject(value) && Object.hasOwn(value, Symbol.toStringTag) && Object.hasOwn(value, "constructor");
}

export function unannouncedChange(key: PropertyKey): TypeError {
  return new TypeError(
    `the page changes ${String(key)} of a built-in that it reached by a computed name; name the built-in itself`,
  );
}

export function builtInObjects(): WeakSet<object> {
  if (!builtIns) {
    const found = new WeakSet<object>();
    const visit = (object: unknown): void => {
      if (!isObject(object) || object === globalThis || found.has(object)) return;
      found.add(object);
      visit(Object.getPrototypeOf(object));
      for (const key of Reflect.ownKeys(object)) visit(Object.getOwnPropertyDescriptor(object, key)!.value);
    };
    for (const name of BUILT_IN_NAMES) visit((globalThis as Dynamic)[name]);
    visit(ATPException);
    builtIns = found;
  }
  return builtIns;
}
