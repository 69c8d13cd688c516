import type { Awaitable } from "../support/awaitable.ts";
import type { Dynamic } from "../support/dynamic.ts";
import type { Isolation, Page } from "../page/page.ts";
import { installLegacy } from "./legacy.ts";
import { isBuiltIn, isObject } from "./shared.ts";

// Held from before any page runs, and used without iterators or array methods: a page may replace any of those.
const { defineProperty, deleteProperty, getOwnPropertyDescriptor, setPrototypeOf } = Reflect;
const { hasOwn } = Object;

interface Change {
  target: object;
  key: PropertyKey;
  /** Whichever is not in force: the host's while the page runs, else the page's. Undefined for no property. */
  other: PropertyDescriptor | undefined;
  next: Change | undefined;
}

/**
 * Keeps what a page does to built-ins to that request. The changes are real while the page's own code runs, so
 * the engine sees them wherever it would have, and they are taken back whenever any other code is to run.
 */
export class Realm implements Isolation {
  #changes: Change | undefined = undefined;
  #isEntered = true;

  constructor(page: Page) {
    page.isolation = this;
    // Takes stock of the built-ins before the page has touched any.
    isBuiltIn(undefined);
  }

  /** Called before a property is changed. The prototypes of our own classes are shared too. */
  note(target: unknown, key: PropertyKey): void {
    if (
      !isBuiltIn(target) &&
      !(isObject(target) && hasOwn(target, Symbol.toStringTag) && hasOwn(target, "constructor"))
    )
      return;
    if (key === "__proto__") throw new TypeError("a page cannot change the prototype of a built-in");
    if (target === Array.prototype && key !== "length") this.note(target, "length");
    for (let change = this.#changes; change; change = change.next)
      if (change.target === target && change.key === key) return;
    this.#changes = { target: target as object, key, other: describe(target as object, key), next: this.#changes };
  }

  enter(): void {
    if (!this.#isEntered) this.#swap();
  }

  leave(): void {
    if (this.#isEntered) this.#swap();
  }

  #swap(): void {
    this.#isEntered = !this.#isEntered;
    for (let change = this.#changes; change; change = change.next) {
      const { target, key, other } = change;
      change.other = describe(target, key);
      if (other) defineProperty(target, key, other);
      else deleteProperty(target, key);
    }
  }

  /** Wraps what the page awaits. Three microtasks are queued together, so nothing runs between them. */
  wait<T>(value: Awaitable<T>): Promise<T> {
    this.leave();
    return new Promise((resolve, reject) => {
      const resume = (settle: () => void): void => {
        queueMicrotask(() => this.enter());
        settle();
        queueMicrotask(() => this.leave());
      };
      Promise.resolve(value).then(
        (result) => resume(() => resolve(result)),
        (error: unknown) => resume(() => reject(error)),
      );
    });
  }

  /** Stands for a built-in that is given to `Object.defineProperty` or the like, and keeps each change undoable. */
  view(target: Dynamic): Dynamic {
    const refuse = (): never => {
      throw new TypeError("a page cannot freeze a built-in or change its prototype");
    };
    const handler: ProxyHandler<object> = {
      get: (_, key) => target[key],
      has: (_, key) => key in target,
      set: (_, key, value) => (this.note(target, key), Reflect.set(target, key, value)),
      deleteProperty: (_, key) => (this.note(target, key), deleteProperty(target, key)),
      defineProperty: (stand, key, descriptor) => {
        this.note(target, key);
        const configurable = describe(target, key)?.configurable ?? true;
        return defineProperty(stand, key, descriptor) && defineProperty(target, key, { ...descriptor, configurable });
      },
      preventExtensions: refuse,
      setPrototypeOf: refuse,
    };
    setPrototypeOf(handler, null);
    return new Proxy({}, handler);
  }
}

function describe(target: object, key: PropertyKey): PropertyDescriptor | undefined {
  const descriptor = getOwnPropertyDescriptor(target, key);
  // A page's Object.prototype.get would otherwise make it an accessor.
  if (descriptor) setPrototypeOf(descriptor, null);
  return descriptor;
}

/** Gives the page `watch`, `unwatch`, `toSource` and `arity`. */
export function addLegacyMembers(realm: Realm, global: object = { Object, Function, TypeError }): void {
  for (const name of ["watch", "unwatch", "toSource"]) realm.note(Object.prototype, name);
  realm.note(Function.prototype, "arity");
  installLegacy(global);
}
