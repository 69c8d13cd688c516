import type { Dynamic } from "../support/dynamic.ts";
import { refuseCode } from "./by-name.ts";
import { follow, waitingVersion } from "./callbacks.ts";
import type { Eager } from "./eager.ts";
import { Matches } from "./matches.ts";
import type { Realm } from "./realm.ts";

const { apply } = Reflect;
const { call: CALL, apply: APPLY } = Function.prototype;
const { exec, test } = RegExp.prototype;
const { match, matchAll, replace, replaceAll, search, split } = String.prototype;

/** A value that is about to be called. In the old engine, calling a regular expression was its `exec`. */
export function callable(target: Dynamic): Dynamic {
  return typeof target === "object" && target instanceof RegExp ? exec.bind(target) : target;
}

/**
 * Makes the calls that need more than the engine gives a module: a callback that blocks, and a regular expression
 * that is called or whose match is read later.
 */
export class Dispatcher {
  readonly #matches: Matches | undefined;
  readonly #realm: Realm | undefined;

  constructor(keepsMatches: boolean, realm?: Realm) {
    this.#matches = keepsMatches ? new Matches() : undefined;
    this.#realm = realm;
  }

  /** The object, but `RegExp` as this request left it. */
  view(object: unknown): Dynamic {
    return object === RegExp ? this.#matches!.statics : object;
  }

  /** `object[key]`, ready to be called. With `eager`, a callback may block. */
  method(object: Dynamic, key: Dynamic, eager?: Eager): Dynamic {
    const target = this.#realm ? this.#realm.current(object[key], object, key) : object[key];
    return (...args: unknown[]) => this.#call(target, object, args, eager, key);
  }

  callee(target: unknown, eager?: Eager): Dynamic {
    return (...args: unknown[]) => this.#call(target, undefined, args, eager, "this value");
  }

  #call(target: Dynamic, self: Dynamic, args: Dynamic[], eager: Eager | undefined, name: unknown): unknown {
    if (typeof target !== "function") {
      if (target instanceof RegExp) return this.#call(exec, target, args, eager, name);
      throw new TypeError(`${String(name)} is not a function`);
    }
    if (target === Function) refuseCode("EvalError", "call Function by its own name");
    if (target === CALL) return this.#call(self, args[0], args.slice(1), eager, name);
    if (target === APPLY) return this.#call(self, args[0], apply(Array.of, undefined, args[1] ?? []), eager, name);
    const matches = this.#matches;
    if (matches && (target === exec || target === test)) {
      const found = exec.call(self, args[0]);
      matches.found(found);
      return target === exec ? found : found !== null;
    }
    const pattern = matches && self !== undefined && self !== null ? patternFor(target, args[0]) : undefined;
    const subject = pattern ? String(self) : self;
    if (pattern) matches!.tried(pattern, subject, target === split || (pattern.global && target !== search));
    const waiting = eager && waitingVersion(target, args);
    return waiting ? follow(waiting(target, subject, args), eager) : apply(target, subject, args);
  }
}

/** The regular expression that a method of strings will match, if it is one that does. */
function patternFor(method: unknown, given: Dynamic): RegExp | undefined {
  if (method === replace || method === split || method === replaceAll)
    return given instanceof RegExp ? given : undefined;
  if (method !== match && method !== search && method !== matchAll) return undefined;
  return given instanceof RegExp ? given : new RegExp(given);
}
