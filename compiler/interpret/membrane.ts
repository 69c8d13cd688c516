import { types } from "node:util";
import type { Awaitable } from "../../runtime/support/awaitable.ts";
import type { Dynamic } from "../../runtime/support/dynamic.ts";
import { hasIdentity, Ledger, type Parcel } from "./ledger.ts";

const ACTIONS = {
  get: (target: object, key: PropertyKey) => Reflect.get(target, key),
  set: (target: object, key: PropertyKey, value: unknown) => Reflect.set(target, key, value),
  has: Reflect.has,
  deleteProperty: Reflect.deleteProperty,
  ownKeys: Reflect.ownKeys,
  isEnumerable: (target: object, key: PropertyKey) => Reflect.getOwnPropertyDescriptor(target, key)?.enumerable,
  apply: (target: () => unknown, self: unknown, ...args: unknown[]) => Reflect.apply(target, self, args),
  construct: (target: new () => object, ...args: unknown[]) => Reflect.construct(target, args),
};

/** Something to do to an object of the other thread, which is the first of `count` operands. */
export interface Operation {
  action: keyof typeof ACTIONS;
  count: number;
  parcel: Parcel;
}

/** The result or what was thrown, then the operands again, since the callee may have changed them. */
export interface Outcome {
  isThrown: boolean;
  parcel: Parcel;
}

/** An object of the module, then each key and value of it that the page may read without asking. */
type View = Dynamic[];

const ROOT_ID = 0;

/**
 * One thread's half of a request's dealings between a page and the site's `globals` module. Plain data is copied;
 * anything else stays at home, and the other side gets a proxy. The page asks for a property of the module or of its
 * objects once. From then on, each message either way brings that property and the data under it up to date.
 */
export class Membrane {
  readonly root: Dynamic;
  readonly #ask: (operation: Operation) => Outcome;
  readonly #ledger: Ledger;
  readonly #hasModule: boolean;
  readonly #views = new Map<unknown, View>();
  /** The same, as the list that both threads have a copy of. It ends each parcel. */
  #shared: View[] = [];

  /** `root` is the module, on the side that has it. Copies are made with the classes of `global`. */
  constructor(global: Dynamic, ask: (operation: Operation) => Outcome, root?: object) {
    this.#ask = ask;
    this.#hasModule = root !== undefined;
    this.#ledger = new Ledger(
      global,
      root ? 1 : -1,
      (isFunction) => this.#proxy(isFunction),
      (value) => this.#lend(value),
    );
    this.root = this.#ledger.keep(ROOT_ID, root ?? this.#proxy(false));
  }

  /** Does what the other side asks. If it `waits`, a promise that a call returns is settled first. */
  perform({ action, count, parcel }: Operation, waits: boolean): Awaitable<Outcome> {
    const operands = this.#unpack(parcel, count);
    const outcome = (isThrown: boolean, result: unknown): Outcome => ({
      isThrown,
      parcel: this.#pack([result, ...operands]),
    });
    try {
      const result = Reflect.apply(ACTIONS[action], undefined, operands);
      if (action === "get" && this.#hasModule) this.#watch(operands[0], operands[1]);
      if (!waits || action !== "apply" || !types.isPromise(result)) return outcome(false, result);
      return result.then(
        (value) => outcome(false, value),
        (error: unknown) => outcome(true, error),
      );
    } catch (error) {
      return outcome(true, error);
    }
  }

  /** For the page's end: hands over what it has changed in the module's data since the last message. */
  flush(): void {
    const parcel = this.#pack([this.root, ""]);
    if (parcel.changes.length > 0) this.#ask({ action: "has", count: 2, parcel });
  }

  #request(action: Operation["action"], ...operands: unknown[]): Dynamic {
    const count = operands.length;
    const { isThrown, parcel } = this.#ask({ action, count, parcel: this.#pack(operands) });
    const [result] = this.#unpack(parcel, count + 1);
    if (isThrown) throw result;
    return result;
  }

  #pack(values: unknown[]): Parcel {
    for (const view of this.#hasModule ? this.#shared : []) {
      for (let i = 1; i < view.length; i += 2) view[i + 1] = view[0][view[i]];
    }
    // Packing the views may lend more objects, whose own views then wait for the next parcel.
    return this.#ledger.pack([...values, this.#shared]);
  }

  #unpack(parcel: Parcel, count: number): Dynamic[] {
    const values = this.#ledger.unpack(parcel);
    if (!this.#hasModule) this.#shared = values[count];
    for (let i = this.#views.size; i < this.#shared.length; i++) this.#views.set(this.#shared[i][0], this.#shared[i]);
    return values.slice(0, count);
  }

  /** An instance comes with its simple fields, since a page that has a list of them reads them all. */
  #lend(value: object): void {
    if (!this.#hasModule || types.isProxy(value)) return;
    for (const key of Object.keys(value)) {
      if (!hasIdentity(Object.getOwnPropertyDescriptor(value, key)!.value)) this.#watch(value, key);
    }
  }

  #watch(target: Dynamic, key: PropertyKey): void {
    // The module's own getters only read its variables.
    if (typeof key !== "string" || !(target === this.root || isDataProperty(target, key))) return;
    if (!this.#views.has(target)) this.#shared.push(this.#views.set(target, [target]).get(target)!);
    this.#views.get(target)!.push(key, target[key]);
  }

  #get(proxy: object, key: PropertyKey): unknown {
    const view = this.#hasModule ? undefined : this.#views.get(proxy);
    if (view) for (let i = 1; i < view.length; i += 2) if (view[i] === key) return view[i + 1];
    return this.#request("get", proxy, key);
  }

  #proxy(isFunction: boolean): object {
    // A bound function can be called and constructed, and has no fixed property that a proxy must agree with.
    const proxy: object = new Proxy(isFunction ? function () {}.bind(undefined) : {}, {
      get: (_, key) => this.#get(proxy, key),
      set: (_, key, value) => this.#request("set", proxy, key, value),
      has: (_, key) => this.#request("has", proxy, key),
      deleteProperty: (_, key) => this.#request("deleteProperty", proxy, key),
      ownKeys: () => this.#request("ownKeys", proxy),
      getOwnPropertyDescriptor: (_, key) => {
        const enumerable = this.#request("isEnumerable", proxy, key);
        if (enumerable === undefined) return undefined;
        return { value: this.#get(proxy, key), enumerable, writable: true, configurable: true };
      },
      apply: (_, self, args) => this.#request("apply", proxy, self, ...args),
      construct: (_, args) => this.#request("construct", proxy, ...args),
    });
    return proxy;
  }
}

/** Whether the property is there, and reading it runs no code. */
function isDataProperty(target: object, key: string): boolean {
  for (let holder = target; holder && !types.isProxy(holder); holder = Object.getPrototypeOf(holder)) {
    const property = Object.getOwnPropertyDescriptor(holder, key);
    if (property) return "value" in property;
  }
  return false;
}
