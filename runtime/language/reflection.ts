// The built-ins that look at or change an object's properties, for a page whose built-ins are partly in its realm.
import type { Dynamic } from "../support/dynamic.ts";
import { installLegacy } from "./legacy.ts";
import type { Realm } from "./realm.ts";
import { isObject, isShared } from "./shared.ts";

/** Stands for an object where it may be a built-in, and shows that as the request has it. */
export function viewOf(realm: Realm, target: Dynamic): Dynamic {
  if (!isShared(target)) return target;
  const refuse = (): never => {
    throw new TypeError("a page cannot freeze a built-in or change its prototype");
  };
  return new Proxy(Object.create(null), {
    get: (_, key) => realm.get(target, key),
    has: (_, key) => realm.has(key, target),
    set: (_, key, value) => realm.set(target, key, value),
    deleteProperty: (_, key) => realm.remove(target, key),
    // A proxy may call a property fixed only if its own target has it so.
    defineProperty: (stand, key, given) =>
      Reflect.defineProperty(stand, key, given) && realm.define(target, key, given),
    getOwnPropertyDescriptor(_, key) {
      const own = realm.describe(target, key);
      return own && { ...own, configurable: true };
    },
    ownKeys: () => realm.ownKeys(target),
    preventExtensions: refuse,
    setPrototypeOf: refuse,
  });
}

/** Replaces the named built-ins, for this request, with ones that know of its realm and tell it what they lock. */
export function reflectIn(realm: Realm, names: readonly string[]): void {
  for (const name of names) {
    for (const owner of [Object, Reflect, Object.prototype, Array.prototype] as Dynamic[]) {
      const isMethod = owner === Object.prototype || owner === Array.prototype;
      if (!Object.hasOwn(owner, name) || (isMethod && Object.hasOwn(Object, name))) continue;
      const native = owner[name];
      realm.set(owner, name, function (this: unknown, ...args: Dynamic[]): unknown {
        const subject = isMethod ? this : args[0];
        const view = name === "create" ? subject : viewOf(realm, subject);
        const result = isMethod ? Reflect.apply(native, view, args) : native(view, ...args.slice(1));
        const changed = name === "create" ? result : subject;
        if (view === subject && isObject(changed) && locks(name, changed, args)) realm.lock(changed);
        return result === view ? subject : result;
      });
    }
  }
}

function locks(name: string, object: object, args: Dynamic[]): boolean {
  if (name !== "defineProperty")
    return /^(defineProperties|freeze|seal|prevent|__defineG)/.test(name) || (name === "create" && args.length > 1);
  const { writable, set } = Reflect.getOwnPropertyDescriptor(object, args[1]) ?? {};
  return !writable && !set;
}

/** Gives the page `watch`, `unwatch`, `toSource` and `arity`. */
export function addLegacyMembers(realm: Realm, global: object = { Object, Function, TypeError }): void {
  installLegacy(global, (prototype) => viewOf(realm, prototype));
}
