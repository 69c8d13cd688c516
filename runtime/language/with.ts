import type { Dynamic } from "../support/dynamic.ts";
import type { Realm } from "./realm.ts";
import { lenient } from "./sloppy.ts";

export function withObject(value: unknown): Dynamic {
  if (value === undefined || value === null) throw new TypeError("Cannot convert undefined or null to object");
  return Object(value);
}

/** Whether `with` finds the name. Arrays hide their newer methods from it. */
export function isInScope(object: Dynamic, name: string): boolean {
  if (!(name in object)) return false;
  const hidden = object[Symbol.unscopables];
  return Object(hidden) !== hidden || !hidden[name];
}

export function methodOf(object: Dynamic, name: string): Dynamic {
  return boundTo(object, object[name], name);
}

export function boundTo(object: unknown, method: unknown, name: string): Dynamic {
  return (...args: unknown[]): unknown => {
    if (typeof method !== "function") throw new TypeError(`${name} is not a function`);
    return Reflect.apply(method, object, args);
  };
}

/** A name on the left of an assignment: `value` is that of the first object that has it, else the variable's. */
export class Within {
  readonly #objects: readonly Dynamic[];
  readonly #name: string;
  readonly #get: () => unknown;
  readonly #set: (value: Dynamic) => unknown;
  readonly #realm: Realm | undefined;

  constructor(
    objects: readonly Dynamic[],
    name: string,
    get: () => unknown,
    set: (value: Dynamic) => unknown,
    realm?: Realm,
  ) {
    this.#objects = objects;
    this.#name = name;
    this.#get = get;
    this.#set = set;
    this.#realm = realm;
  }

  // As in V8, the objects are asked when the value is read or written, not when the assignment begins.
  #owner(): Dynamic {
    for (let i = 0; i < this.#objects.length; i++) if (isInScope(this.#objects[i], this.#name)) return this.#objects[i];
  }

  get value(): Dynamic {
    const owner = this.#owner();
    return owner ? owner[this.#name] : this.#get();
  }

  set value(value: Dynamic) {
    const owner = this.#owner();
    if (owner) lenient(owner, this.#realm)[this.#name] = value;
    else this.#set(value);
  }
}
