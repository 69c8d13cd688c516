// Writes that sloppy code lets fail silently, and that would throw in a module.
import type { Dynamic } from "../support/dynamic.ts";
import type { Realm } from "./realm.ts";
import { isBuiltIn } from "./shared.ts";

const { get, set, deleteProperty } = Reflect;
const { hasOwn } = Object;

interface Subject {
  target: Dynamic;
  realm: Realm | undefined;
}

const FORGIVING: ProxyHandler<Subject> = {
  get: ({ target }, key) => get(Object(target), key, target),
  set({ target, realm }, key, value) {
    beforeChange(target, key, realm);
    set(Object(target), key, value, target);
    return true;
  },
};

/** Stands for `target` on the left of an assignment. Ordinary objects, where no write can fail, stand for themselves. */
export function sloppy<T>(target: T, realm?: Realm): T {
  const isOrdinary =
    typeof target === "object" &&
    target !== null &&
    !hasOwn(target, "constructor") &&
    (Array.isArray(target) ||
      !(
        Symbol.toStringTag in target ||
        target instanceof String ||
        target instanceof RegExp ||
        target instanceof Function
      ));
  return isOrdinary ? target : lenient(target, realm);
}

/** The same, for a page in which any object may have a read-only property. */
export function lenient<T>(target: T, realm?: Realm): T {
  return target === undefined || target === null ? target : (new Proxy({ target, realm }, FORGIVING) as T);
}

/** `delete`, which gives false where a module would throw. */
export function remove(target: Dynamic, key: Dynamic, realm?: Realm): boolean {
  if (target === undefined || target === null) return delete target[key];
  const name = typeof key === "symbol" ? key : String(key);
  beforeChange(target, name, realm);
  return deleteProperty(Object(target), name);
}

/** `delete` in strict code, on what may be a built-in. */
export function removeOrThrow(target: Dynamic, key: Dynamic, realm?: Realm): boolean {
  if (remove(target, key, realm)) return true;
  throw new TypeError(`Cannot delete property '${String(key)}'`);
}

function beforeChange(target: unknown, key: PropertyKey, realm: Realm | undefined): void {
  if (realm) realm.note(target, key);
  else if (isBuiltIn(target)) {
    throw new TypeError(
      `the page changes ${String(key)} of a built-in that it reached by a computed name; name the built-in itself`,
    );
  }
}
