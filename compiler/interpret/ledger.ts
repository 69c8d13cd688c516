import { types } from "node:util";
import type { Dynamic } from "../../runtime/support/dynamic.ts";
import { type CarriedError, carryError, reviveError } from "./carried-error.ts";

/** A primitive as it is, or the id of anything else in a list of its own. An id holds for the whole request. */
type Wire = unknown;

/** What the other side needs to know when a value crosses for the first time. */
type Introduction = { id: number } & (
  | { kind: "Object" | "Array" | "Date" }
  | { kind: "wellKnown"; name: string }
  | { kind: "symbol"; description: string | undefined }
  | { kind: "clone"; value: unknown }
  | { kind: "error"; error: CarriedError }
  | { kind: "remote"; isFunction: boolean }
);

/** Values on their way to the other thread. */
export interface Parcel {
  introductions: Introduction[];
  /** For each copy that is out of date: its id, size and keys, then its values. One flat list is the quickest to post. */
  changes: Wire[];
  values: Wire[];
}

/** Data that both threads have, and what the other one takes it to hold. */
interface Copy {
  id: number;
  kind: "Object" | "Array" | "Date";
  value: Dynamic;
  /** An array's length, or a date's time. */
  size: number | undefined;
  keys: string[];
  values: unknown[];
  /** The copies among `values`. */
  inner: Copy[];
  /** The last parcel that looked at it. */
  parcel: number;
}

/** One thread's record of the values that have crossed. Plain data crosses once, and after that only its changes do. */
export class Ledger {
  readonly #global: Dynamic;
  readonly #meet: (isFunction: boolean) => object;
  readonly #lend: (value: object) => void;
  readonly #values = new Map<number, Dynamic>();
  readonly #ids = new Map<unknown, number>();
  readonly #copies = new Map<unknown, Copy>();
  /** The two threads count in opposite directions. */
  readonly #step: number;
  #lastId = 0;
  #parcels = 0;

  /**
   * Copies are made with the classes of `global`. What is not data stays at home: `lend` is told of each such value
   * that goes out, and `meet` makes the stand-in for one that comes in.
   */
  constructor(global: Dynamic, step: 1 | -1, meet: (isFunction: boolean) => object, lend: (value: object) => void) {
    this.#global = global;
    this.#step = step;
    this.#meet = meet;
    this.#lend = lend;
  }

  keep<T>(id: number, value: T): T {
    this.#values.set(id, value);
    this.#ids.set(value, id);
    return value;
  }

  /** Takes along the changes to all the data that `values` lead to. */
  pack(values: unknown[]): Parcel {
    const parcel: Parcel = { introductions: [], changes: [], values: [] };
    const number = ++this.#parcels;
    const pending: Copy[] = [];
    let lastKeys: string[] = [];
    for (const root of values) {
      parcel.values.push(this.#encode(root, parcel, pending));
      for (let copy; (copy = pending.pop());) {
        if (copy.parcel === number) continue;
        copy.parcel = number;
        const { value, kind } = copy;
        const size = kind === "Array" ? value.length : kind === "Date" ? Date.prototype.getTime.call(value) : undefined;
        const own = Object.values(value);
        const keys = Object.keys(value);
        if (!Object.is(size, copy.size) || !isSameList(keys, copy.keys) || !isSameList(own, copy.values)) {
          // Rows have the same keys, and a list that is posted twice is cloned once.
          if (!isSameList(keys, lastKeys)) lastKeys = keys;
          Object.assign(copy, { size, keys: lastKeys, values: own, inner: [] });
          parcel.changes.push(copy.id, size, lastKeys);
          for (const each of own) parcel.changes.push(this.#encode(each, parcel, copy.inner));
        }
        for (const each of copy.inner) pending.push(each);
      }
    }
    return parcel;
  }

  unpack({ introductions, changes, values }: Parcel): Dynamic[] {
    for (const introduction of introductions) this.keep(introduction.id, this.#create(introduction));
    for (let at = 0; at < changes.length;) {
      const copy = this.#copies.get(this.#values.get(changes[at++] as number))!;
      const size = changes[at++] as number | undefined;
      const keys = changes[at++] as string[];
      this.#update(
        copy,
        size,
        keys,
        keys.map(() => this.#decode(changes[at++])),
      );
    }
    return values.map((wire) => this.#decode(wire));
  }

  /** Adds the value's copy, if it has one, to `copies`. */
  #encode(value: Dynamic, parcel: Parcel, copies: Copy[]): Wire {
    if (!hasIdentity(value)) return value;
    if (!this.#ids.has(value)) {
      const id = (this.#lastId += this.#step);
      parcel.introductions.push(this.#introduce(id, this.keep(id, value)));
    }
    const copy = this.#copies.get(value);
    if (copy) copies.push(copy);
    return [this.#ids.get(value)];
  }

  #decode(wire: Wire): unknown {
    return Array.isArray(wire) ? this.#values.get(wire[0]) : wire;
  }

  #introduce(id: number, value: Dynamic): Introduction {
    if (typeof value === "symbol") {
      const name = value.description?.replace("Symbol.", "") ?? "";
      const isWellKnown = Reflect.get(Symbol, name) === value;
      return isWellKnown ? { id, kind: "wellKnown", name } : { id, kind: "symbol", description: value.description };
    }
    const kind = Array.isArray(value) ? "Array" : isPlainObject(value) ? "Object" : types.isDate(value) && "Date";
    if (kind) {
      this.#addCopy(id, kind, value);
      return { id, kind };
    }
    if (types.isNativeError(value)) return { id, kind: "error", error: carryError(value) };
    if (types.isRegExp(value) || ArrayBuffer.isView(value)) return { id, kind: "clone", value };
    this.#lend(value);
    return { id, kind: "remote", isFunction: typeof value === "function" };
  }

  #create(introduction: Introduction): unknown {
    switch (introduction.kind) {
      case "wellKnown":
        return Reflect.get(Symbol, introduction.name);
      case "symbol":
        return Symbol(introduction.description);
      case "clone":
        return introduction.value;
      case "error":
        return reviveError(introduction.error, this.#global);
      case "remote":
        return this.#meet(introduction.isFunction);
      default:
        return this.#addCopy(introduction.id, introduction.kind, new this.#global[introduction.kind]());
    }
  }

  #addCopy<T>(id: number, kind: Copy["kind"], value: T): T {
    this.#copies.set(value, { id, kind, value, size: undefined, keys: [], values: [], inner: [], parcel: 0 });
    return value;
  }

  #update(copy: Copy, size: number | undefined, keys: string[], values: unknown[]): void {
    const { value: data, kind } = copy;
    if (copy.keys.length > 0 && !isSameList(keys, copy.keys)) {
      const kept = new Set(keys);
      for (const key of copy.keys) if (!kept.has(key)) Reflect.deleteProperty(data, key);
    }
    const isFresh = copy.keys.length === 0 && Object.isExtensible(data);
    for (let i = 0; i < keys.length; i++) {
      const [key, value] = [keys[i], values[i]];
      // Assigning is the quicker, but would call an inherited setter such as `__proto__`.
      if (isFresh && !(key in data)) data[key] = value;
      else if (!Object.hasOwn(data, key) || !Object.is(data[key], value)) {
        Reflect.defineProperty(data, key, { value, enumerable: true, writable: true, configurable: true });
      }
    }
    if (kind === "Date") Date.prototype.setTime.call(data, size!);
    else if (kind === "Array" && data.length !== size) Reflect.set(data, "length", size);
    const inner = values.filter((value) => this.#copies.has(value)).map((value) => this.#copies.get(value)!);
    Object.assign(copy, { size, keys, values, inner });
  }
}

export function hasIdentity(value: unknown): boolean {
  return typeof value === "object" ? value !== null : typeof value === "function" || typeof value === "symbol";
}

function isSameList(one: readonly unknown[], other: readonly unknown[]): boolean {
  if (one.length !== other.length) return false;
  for (let i = 0; i < one.length; i++) if (!Object.is(one[i], other[i])) return false;
  return true;
}

/** An object literal of any realm that has no method or accessor. */
function isPlainObject(value: unknown): boolean {
  if (typeof value !== "object" || types.isProxy(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  if (prototype !== null && Object.getPrototypeOf(prototype) !== null) return false;
  return Object.getOwnPropertyNames(value).every((key) => {
    const property = Object.getOwnPropertyDescriptor(value, key)!;
    return "value" in property && typeof property.value !== "function";
  });
}
