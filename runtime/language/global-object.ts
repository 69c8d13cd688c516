import type { Dynamic } from "../support/dynamic.ts";
import { BUILT_IN_NAMES } from "./built-ins.ts";
import type { Realm } from "./realm.ts";
import { notDefined, unset } from "./unset.ts";

/**
 * The global object of a page that can reach it. The variables stay where the compiled code keeps them, in plain
 * objects that hold `unset` for one that does not exist, and `object` is a view of those.
 */
export class Globals {
  readonly object: Dynamic;
  readonly #provide: () => Record<string, unknown>;
  readonly #homes: Dynamic[] = [];
  #declared = " ";
  #hidden = " ";
  /** What is no variable of the page's: the built-ins, and whatever is stored under another name. */
  #rest: Dynamic;

  constructor(provide: () => Record<string, unknown>, realm?: Realm) {
    this.#provide = provide;
    const holderOf = (key: string | symbol): Dynamic => this.#homeOf(key) ?? this.#others(key);
    const isUnset = (key: string | symbol): boolean => this.#homeOf(key)?.[key] === unset;
    const inherited = (key: string | symbol): unknown => (realm ? realm.get({}, key) : ({} as Dynamic)[key]);
    const hasOwn = (key: string | symbol): boolean => !isUnset(key) && Object.hasOwn(holderOf(key), key);
    this.object = new Proxy(
      {},
      {
        get: (_, key) => (hasOwn(key) ? holderOf(key)[key] : inherited(key)),
        has: (_, key) => hasOwn(key) || (realm ? realm.has(key, {}) : key in {}),
        set: (_, key, value) => (Reflect.set(holderOf(key), key, value), true),
        defineProperty: (stand, key, given) =>
          (given.configurable !== false || Reflect.defineProperty(stand, key, given)) &&
          Reflect.defineProperty(
            holderOf(key),
            key,
            isUnset(key) && !("get" in given) ? { value: undefined, ...given } : given,
          ),
        deleteProperty: (_, key) => {
          const home = this.#homeOf(key);
          if (!home) return Reflect.deleteProperty(this.#others(key), key);
          return !this.#declared.includes(` ${key as string} `) && Reflect.set(home, key, unset);
        },
        getOwnPropertyDescriptor: (stand, key) =>
          Reflect.getOwnPropertyDescriptor(stand, key) ??
          (hasOwn(key) ? { ...Reflect.getOwnPropertyDescriptor(holderOf(key), key), configurable: true } : undefined),
        ownKeys: () => [...new Set([...this.#homes, this.#others("")].flatMap(Reflect.ownKeys))].filter(hasOwn),
      },
    );
  }

  /** `declared` cannot be deleted. `hidden` are globals that the compiler saw no way to reach from here. */
  add(variables: object, declared: string, hidden: string): void {
    this.#homes.push(variables);
    this.#declared += `${declared} `;
    this.#hidden += `${hidden} `;
  }

  #homeOf(key: string | symbol): Dynamic {
    for (const home of this.#homes) if (Object.hasOwn(home, key)) return home;
  }

  #others(key: string | symbol): Dynamic {
    if (typeof key === "string" && /^\S+$/.test(key) && this.#hidden.includes(` ${key} `))
      throw new TypeError(
        `the global ${key} was reached through this in a way that the compiler did not foresee; write its name`,
      );
    if (this.#rest) return this.#rest;
    const builtIns = BUILT_IN_NAMES.filter((name) => name in globalThis).map((name) => [
      name,
      (globalThis as Dynamic)[name],
    ]);
    this.#rest = Object.create(null);
    for (const [name, value] of Object.entries({
      ...Object.fromEntries(builtIns),
      ...this.#provide(),
      globalThis: this.object,
    })) {
      const isConstant = name === "undefined" || name === "NaN" || name === "Infinity";
      Object.defineProperty(this.#rest, name, { value, writable: !isConstant, configurable: !isConstant });
    }
    return this.#rest;
  }
}

export function globalValue(global: Dynamic, name: string): Dynamic {
  return name in global ? global[name] : notDefined(name);
}

/** A variable's value; if it does not exist, what the global object inherits under its name. */
export function orInherited(value: unknown, global: Dynamic, name: string): Dynamic {
  return value === unset ? globalValue(global, name) : value;
}

/** What `var` does in code that runs late. */
export function declareIn(variables: Dynamic, name: string): void {
  if (!Object.hasOwn(variables, name)) variables[name] = undefined;
}

/** `this` as a sloppy function sees it. Small enough to be inlined. */
export function sloppyThis(self: unknown, global?: object): Dynamic {
  return typeof self === "object" && self !== null ? self : boxed(self, global);
}

/** The same, for a function that could not tell a string or a number from its wrapper, which is slow. */
export function bareThis(self: unknown, global?: object): Dynamic {
  return self ?? boxed(self, global);
}

function boxed(self: unknown, global: object | undefined): Dynamic {
  if (self !== undefined && self !== null) return Object(self);
  if (global) return global;
  throw new TypeError(
    `this function was called with ${self} for this; to mean the global object, pass null or this itself`,
  );
}
