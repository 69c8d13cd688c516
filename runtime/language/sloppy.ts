// Writes that sloppy code lets fail silently, and that would throw in a module.
import type { Dynamic } from "../support/dynamic.ts";
import type { Realm } from "./realm.ts";
import { isBuiltIn, isShared, unannouncedChange } from "./shared.ts";

const { get, set, deleteProperty } = Reflect;
const OBJECTS: unknown = Object.prototype;
const ARRAYS: unknown = Array.prototype;

interface Subject {
  target: Dynamic;
  realm: Realm | undefined;
}

const FORGIVING: ProxyHandler<Subject> = {
  get: ({ target, realm }, key) => (realm ? realm.get(target, key) : get(Object(target), key, target)),
  set({ target, realm }, key, value) {
    if (isShared(target)) realmFor(key, realm).set(target, key, value);
    else set(Object(target), key, value, target);
    return true;
  },
};

/** Stands for `target` on the left of an assignment. Ordinary objects, where no write can fail, stand for themselves. */
export function sloppy<T>(target: T, realm?: Realm): T {
  const isOrdinary =
    typeof target === "object" &&
    target !== null &&
    (Array.isArray(target)
      ? target !== ARRAYS
      : !(isBuiltIn(target) || Symbol.toStringTag in target || target instanceof String || target instanceof RegExp));
  if (!isOrdinary) return lenient(target, realm);
  return realm?.hasLocks ? realm.open(target) : target;
}

/** The same, for a name that no object has read-only. This one stands in hot loops, and is small enough to be inlined. */
export function writable<T>(target: T): T {
  return typeof target === "object" && target !== OBJECTS && target !== ARRAYS ? target : unlessOwnFunction(target);
}

/** The same, for a computed name, which may be a function's `name` or `length`. */
export function indexable<T>(target: T): T {
  return typeof target === "object" && target !== OBJECTS && target !== ARRAYS ? target : lenient(target);
}

function unlessOwnFunction<T>(target: T): T {
  return typeof target === "function" && !isBuiltIn(target) ? target : lenient(target);
}

/** The same, for a page in which any object may have a read-only property. */
export function lenient<T>(target: T, realm?: Realm): T {
  return target === undefined || target === null ? target : (new Proxy({ target, realm }, FORGIVING) as T);
}

/** `delete`, which gives false where a module would throw. */
export function remove(target: Dynamic, key: Dynamic, realm?: Realm): boolean {
  if (target === undefined || target === null) return delete target[key];
  const name = typeof key === "symbol" ? key : String(key);
  return isShared(target) ? realmFor(name, realm).remove(target, name) : deleteProperty(Object(target), name);
}

/** `delete` in strict code, on what may be a built-in. */
export function removeOrThrow(target: Dynamic, key: Dynamic, realm?: Realm): boolean {
  if (remove(target, key, realm)) return true;
  throw new TypeError(`Cannot delete property '${String(key)}'`);
}

function realmFor(key: PropertyKey, realm: Realm | undefined): Realm {
  if (realm) return realm;
  throw unannouncedChange(key);
}
