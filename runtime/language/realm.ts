import type { Page } from "../page/page.ts";
import type { Dynamic } from "../support/dynamic.ts";
import { isSeenByEngine } from "./built-ins.ts";
import { builtInObjects, isObject, unannouncedChange } from "./shared.ts";
import { lenient } from "./sloppy.ts";
import { Swap } from "./swap.ts";

const { getOwnPropertyDescriptor, getPrototypeOf } = Reflect;
const { hasOwn } = Object;
const { isPrototypeOf } = Object.prototype;
/** An object that inherits from this is quick, where one with no prototype at all is not. */
const NOTHING: object = /* @__PURE__ */ Object.create(null);

/** A property of a built-in, as this request has it. */
interface Entry {
  target: object;
  key: string;
  /** Undefined once it is deleted. */
  descriptor: PropertyDescriptor | undefined;
  /** It is really there, and is listed only to keep its turn in a `for...in`. */
  isReal?: true;
  /** Another built-in's property of this name. */
  next: Entry | undefined;
}

/**
 * What one request has added to built-ins, or replaced on them. The built-ins themselves stay as they are: the compiler
 * knows the names, and has each read of one, and each `in` and `for...in`, ask here.
 */
export class Realm {
  /** Objects with a property that cannot be assigned. Undefined until there is one. */
  #locked: WeakSet<object> | undefined = undefined;
  /** The latest object that was found to need no care. Stores to one object tend to come together. */
  #plain: unknown = undefined;
  readonly #page: Page;
  readonly #announced: readonly string[] | undefined;
  readonly #real: readonly string[];
  readonly #builtIns = builtInObjects();
  readonly #onStrings: Dynamic = Object.create(NOTHING);
  readonly #onNumbers: Dynamic = Object.create(NOTHING);
  readonly #byKey = new Map<unknown, Entry>();
  /** In the order in which they were made. */
  readonly #entries: Entry[] = [];
  /** The built-ins that have something for `for...in`. */
  readonly #listed: object[] = [];
  /** The built-in values that are no longer to be found. */
  #replaced: Set<unknown> | undefined = undefined;
  #swap: Swap | undefined = undefined;

  /** `announced` are the names whose reads come here; undefined for all. Some reads of the `real` ones do not. */
  constructor(page: Page, announced: readonly string[] | undefined, real: readonly string[] = []) {
    this.#page = page;
    this.#announced = announced;
    this.#real = real;
  }

  /**
   * The methods that the page has put on `String.prototype` or `Number.prototype`, if the value is of that kind. A call
   * looks here first, by name, which the engine can cache.
   */
  on(value: unknown): Dynamic {
    return typeof value === "string" ? this.#onStrings : typeof value === "number" ? this.#onNumbers : NOTHING;
  }

  /** `object[key]`. */
  get(object: Dynamic, key: Dynamic): Dynamic {
    const first = this.#byKey.get(key);
    if (first === undefined || object === undefined || object === null) return object[key];
    for (let at = typeof object === "string" ? String.prototype : Object(object); at; at = getPrototypeOf(at)) {
      const entry = entryFor(at, first);
      if (entry?.descriptor) return entry.descriptor.get ? entry.descriptor.get.call(object) : entry.descriptor.value;
      if (!entry && hasOwn(at, key)) return Reflect.get(at, key, object);
    }
    return undefined;
  }

  /** The same, for a call. One that is missing throws only once the arguments are worked out. */
  method(object: Dynamic, key: Dynamic): Dynamic {
    const method = this.get(object, key);
    if (typeof method === "function") return method;
    return () => {
      throw new TypeError(`${String(key)} is not a function`);
    };
  }

  /** The same, given what the engine found, which may be a built-in method that the page has replaced. */
  current(found: unknown, object: Dynamic, key: Dynamic): Dynamic {
    const isStale = found === undefined || (typeof found === "function" && this.#replaced?.has(found));
    return isStale ? this.get(object, key) : found;
  }

  /** `key in object`. */
  has(key: Dynamic, object: Dynamic): boolean {
    if (!this.#byKey.has(key) || !isObject(object)) return key in object;
    for (let at: object | null = object; at; at = getPrototypeOf(at)) if (this.describe(at, key)) return true;
    return false;
  }

  /** Stands for `object` in a `for...in`. */
  listing(object: Dynamic): Dynamic {
    if (this.#listed.length === 0 || object === undefined || object === null) return object;
    const subject = Object(object);
    if (!this.#listed.some((target) => target === subject || isPrototypeOf.call(target, subject))) return object;
    const keys: string[] = [];
    for (const key in subject) keys.push(key);
    const nearer: object[] = [];
    for (let at = subject; at; nearer.push(at), at = getPrototypeOf(at)) {
      for (const { target, key, descriptor, isReal } of this.#listed.includes(at) ? this.#entries : []) {
        if (target !== at || nearer.some((one) => this.describe(one, key))) continue;
        if (isReal && keys.includes(key)) keys.push(...keys.splice(keys.indexOf(key), 1));
        else if (descriptor?.enumerable) keys.push(key);
      }
    }
    const present = { enumerable: true, configurable: true };
    return new Proxy(Object.create(null), {
      ownKeys: () => keys,
      getOwnPropertyDescriptor: (_, key) => (this.has(key, subject) ? present : undefined),
    });
  }

  /** Stands for `target` on the left of an assignment, where it may be a built-in or have a read-only property. */
  open<T>(target: T): T {
    return target === this.#plain ? target : this.#openAnother(target);
  }

  #openAnother<T>(target: T): T {
    if (typeof target !== "object" || target === null || this.#builtIns.has(target)) return lenient(target, this);
    const locked = this.#locked;
    for (let at: object | null = target; locked && at; at = getPrototypeOf(at))
      if (locked.has(at)) return lenient(target, this);
    return (this.#plain = target);
  }

  get hasLocks(): boolean {
    return this.#locked !== undefined;
  }

  /** Notes that the object has a property that cannot be assigned. */
  lock(target: object): void {
    (this.#locked ??= new WeakSet()).add(target);
    this.#plain = undefined;
  }

  describe(target: object, key: PropertyKey): PropertyDescriptor | undefined {
    const entry = entryFor(target, this.#byKey.get(key));
    return entry ? entry.descriptor : getOwnPropertyDescriptor(target, key);
  }

  ownKeys(target: object): (string | symbol)[] {
    const added = this.#entries.filter((entry) => entry.target === target).map(({ key }) => key);
    return [...new Set([...Reflect.ownKeys(target), ...added])].filter((key) => this.describe(target, key));
  }

  /** Assigns to a built-in. False if the property is read-only. */
  set(target: object, key: PropertyKey, value: unknown): boolean {
    if (this.#isReal(target, key)) return Reflect.set(target, key, value);
    const own = this.describe(target, key) ?? { writable: true, enumerable: true, configurable: true };
    return own.writable === true && this.#put(target, key as string, { ...own, value });
  }

  /** Defines a property of a built-in. It can always be taken back. */
  define(target: object, key: PropertyKey, given: PropertyDescriptor): boolean {
    const own = this.describe(target, key);
    if (own?.configurable === false) return false;
    // An assignment asks the engine for a setter.
    if (this.#isReal(target, key, given.set !== undefined))
      return Reflect.defineProperty(target, key, { ...given, configurable: true });
    const isSameKind = own && !("get" in given) === !("get" in own);
    return this.#put(target, key as string, { ...(isSameKind ? own : { enumerable: own?.enumerable }), ...given });
  }

  remove(target: object, key: PropertyKey): boolean {
    const own = this.describe(target, key);
    if (!own || own.configurable === false) return !own;
    return this.#isReal(target, key)
      ? Reflect.deleteProperty(target, key)
      : this.#put(target, key as string, undefined);
  }

  /** Whether the change has to be made for real. If so, it is noted. */
  #isReal(target: object, key: PropertyKey, isForced = false): boolean {
    if (key === "__proto__") throw new TypeError("a page cannot change the prototype of a built-in");
    const name = typeof key === "string" && /^\d+$/.test(key) ? "0" : (key as string);
    if (this.#announced && !this.#announced.includes(name)) throw unannouncedChange(key);
    if (!isForced && typeof key === "string" && !isSeenByEngine(key) && !this.#real.includes(key)) return false;
    this.#noteForSwap(target, key);
    if (typeof key === "string" && name !== "0" && !hasOwn(target, key)) {
      this.#entries.push({ target, key, descriptor: undefined, isReal: true, next: undefined });
      if (!this.#listed.includes(target)) this.#listed.push(target);
    }
    return true;
  }

  #noteForSwap(target: object, key: PropertyKey): void {
    (this.#page.isolation = this.#swap ??= new Swap()).note(target, key);
  }

  #put(target: object, key: string, descriptor: PropertyDescriptor | undefined): true {
    if (target === String.prototype) this.#onStrings[key] = descriptor?.value;
    else if (target === Number.prototype) this.#onNumbers[key] = descriptor?.value;
    if (descriptor?.enumerable && !this.#listed.includes(target)) this.#listed.push(target);
    const first = this.#byKey.get(key);
    const known = entryFor(target, first);
    if (known) known.descriptor = descriptor;
    else {
      const entry = { target, key, descriptor, next: first };
      this.#byKey.set(key, entry);
      this.#entries.push(entry);
      if (key in target) (this.#replaced ??= new Set()).add(Reflect.get(target, key));
      if (key === "join" && target === Array.prototype) this.#joinInToString();
    }
    return true;
  }

  /** An array's `toString` calls its `join`. */
  #joinInToString(): void {
    if (Array.prototype.toString !== ARRAY_TO_STRING) return;
    const join = (list: unknown): unknown => this.method(list, "join").call(list);
    this.#noteForSwap(Array.prototype, "toString");
    Reflect.set(Array.prototype, "toString", function toString(this: unknown): unknown {
      return join(this);
    });
  }
}

const ARRAY_TO_STRING = Array.prototype.toString;

function entryFor(target: object, first: Entry | undefined): Entry | undefined {
  let entry = first;
  while (entry && entry.target !== target) entry = entry.next;
  return entry;
}
