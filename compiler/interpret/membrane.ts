import { types } from "node:util";
import type { Awaitable } from "../../runtime/support/awaitable.ts";
import type { Dynamic } from "../../runtime/support/dynamic.ts";
import { type CarriedError, carryError, reviveError } from "./carried-error.ts";

/** A value between two threads. An object keeps its `id` for the whole request, and so its identity. */
type Wire =
  | { kind: "primitive"; value: unknown }
  | { kind: "wellKnown"; name: string }
  | { kind: "known"; id: number }
  | { kind: "data"; id: number; length: number | undefined; entries: [string, Wire][] }
  | { kind: "date"; id: number; time: number }
  | { kind: "clone"; id: number; value: unknown }
  | { kind: "error"; id: number; error: CarriedError }
  | { kind: "symbol"; id: number; description: string | undefined }
  | { kind: "remote"; id: number; isFunction: boolean };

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

/** Something to do to an object of the other thread, which is the first operand. */
export interface Operation {
  action: keyof typeof ACTIONS;
  operands: Wire[];
}

/** The result or what was thrown, then the operands again, since the callee may have changed them. */
export interface Outcome {
  isThrown: boolean;
  values: Wire[];
}

const ROOT_ID = 0;

/**
 * One thread's half of a request's dealings between a page and the site's `globals` module. Plain data is copied,
 * and brought up to date each time it crosses; anything else stays at home, and the other side gets a proxy.
 */
export class Membrane {
  readonly #global: Dynamic;
  readonly #ask: (operation: Operation) => Outcome;
  readonly #values = new Map<number, Dynamic>();
  readonly #ids = new Map<unknown, number>();
  readonly #copied = new Set<unknown>();
  /** The two halves count in opposite directions. */
  readonly #step: number;
  #lastId = ROOT_ID;

  /** `root` is the module, on the side that has it. Copies are made with the classes of `global`. */
  constructor(global: Dynamic, ask: (operation: Operation) => Outcome, root?: object) {
    this.#global = global;
    this.#ask = ask;
    this.#step = root ? 1 : -1;
    this.#keep(ROOT_ID, root ?? this.#proxy(false));
  }

  get root(): Dynamic {
    return this.#values.get(ROOT_ID);
  }

  /** Does what the other side asks. If it `waits`, a promise that a call returns is settled first. */
  perform({ action, operands }: Operation, waits: boolean): Awaitable<Outcome> {
    const values = operands.map((operand) => this.#decode(operand));
    const outcome = (isThrown: boolean, result: unknown): Outcome => ({
      isThrown,
      values: this.#encodeAll([result, ...values]),
    });
    try {
      const result = Reflect.apply(ACTIONS[action], undefined, values);
      if (!waits || action !== "apply" || !types.isPromise(result)) return outcome(false, result);
      return result.then(
        (value) => outcome(false, value),
        (error: unknown) => outcome(true, error),
      );
    } catch (error) {
      return outcome(true, error);
    }
  }

  #request(action: Operation["action"], ...operands: unknown[]): Dynamic {
    const { isThrown, values } = this.#ask({ action, operands: this.#encodeAll(operands) });
    const [result] = values.map((value) => this.#decode(value));
    if (isThrown) throw result;
    return result;
  }

  #proxy(isFunction: boolean): object {
    // A bound function can be called and constructed, and has no fixed property that a proxy must agree with.
    const proxy: object = new Proxy(isFunction ? function () {}.bind(undefined) : {}, {
      get: (_, key) => this.#request("get", proxy, key),
      set: (_, key, value) => this.#request("set", proxy, key, value),
      has: (_, key) => this.#request("has", proxy, key),
      deleteProperty: (_, key) => this.#request("deleteProperty", proxy, key),
      ownKeys: () => this.#request("ownKeys", proxy),
      getOwnPropertyDescriptor: (_, key) => {
        const enumerable = this.#request("isEnumerable", proxy, key);
        if (enumerable === undefined) return undefined;
        return { value: this.#request("get", proxy, key), enumerable, writable: true, configurable: true };
      },
      apply: (_, self, args) => this.#request("apply", proxy, self, ...args),
      construct: (_, args) => this.#request("construct", proxy, ...args),
    });
    return proxy;
  }

  #keep<T>(id: number, value: T): T {
    this.#values.set(id, value);
    this.#ids.set(value, id);
    return value;
  }

  #encodeAll(values: unknown[]): Wire[] {
    const sent = new Set<unknown>();
    return values.map((value) => this.#encode(value, sent));
  }

  #encode(value: Dynamic, sent: Set<unknown>): Wire {
    if (typeof value === "symbol") {
      const name = value.description?.replace("Symbol.", "") ?? "";
      if (Reflect.get(Symbol, name) === value) return { kind: "wellKnown", name };
    } else if (Object(value) !== value) return { kind: "primitive", value };

    const knownId = this.#ids.get(value);
    const id = knownId ?? (this.#lastId += this.#step);
    if (knownId === undefined && isPlainData(value)) this.#copied.add(value);
    this.#keep(id, value);
    if (this.#copied.has(value) && !sent.has(value)) {
      sent.add(value);
      const entries = Object.keys(value).map((key): [string, Wire] => [key, this.#encode(value[key], sent)]);
      return { kind: "data", id, length: Array.isArray(value) ? value.length : undefined, entries };
    }
    if (types.isDate(value)) return { kind: "date", id, time: value.getTime() };
    if (knownId !== undefined) return { kind: "known", id };
    if (typeof value === "symbol") return { kind: "symbol", id, description: value.description };
    if (types.isNativeError(value)) return { kind: "error", id, error: carryError(value) };
    if (types.isRegExp(value) || ArrayBuffer.isView(value)) return { kind: "clone", id, value };
    return { kind: "remote", id, isFunction: typeof value === "function" };
  }

  #decode(wire: Wire): unknown {
    switch (wire.kind) {
      case "primitive":
        return wire.value;
      case "wellKnown":
        return Reflect.get(Symbol, wire.name);
      case "known":
        return this.#values.get(wire.id);
      case "data":
        return this.#update(wire);
      case "date": {
        const date = this.#values.get(wire.id) ?? this.#keep(wire.id, new this.#global.Date(wire.time));
        Date.prototype.setTime.call(date, wire.time);
        return date;
      }
      case "clone":
        return this.#keep(wire.id, wire.value);
      case "error":
        return this.#keep(wire.id, reviveError(wire.error, this.#global));
      case "symbol":
        return this.#keep(wire.id, Symbol(wire.description));
      case "remote":
        return this.#keep(wire.id, this.#proxy(wire.isFunction));
    }
  }

  #update({ id, length, entries }: Extract<Wire, { kind: "data" }>): object {
    const data = this.#values.get(id) ?? this.#keep(id, new this.#global[length === undefined ? "Object" : "Array"]());
    this.#copied.add(data);
    const stale = new Set(Object.keys(data));
    for (const [key, wire] of entries) {
      const value = this.#decode(wire);
      if (stale.delete(key) && Object.is(data[key], value)) continue;
      Reflect.defineProperty(data, key, { value, enumerable: true, writable: true, configurable: true });
    }
    for (const key of stale) Reflect.deleteProperty(data, key);
    if (length !== undefined && data.length !== length) Reflect.set(data, "length", length);
    return data;
  }
}

/** An array, or an object literal of any realm that has no method or accessor. */
function isPlainData(value: unknown): boolean {
  if (Array.isArray(value)) return true;
  if (typeof value !== "object" || types.isProxy(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  if (prototype !== null && Object.getPrototypeOf(prototype) !== null) return false;
  return Object.values(Object.getOwnPropertyDescriptors(value)).every(
    (property) => "value" in property && typeof property.value !== "function",
  );
}
