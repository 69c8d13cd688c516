import type { Dynamic } from "../support/dynamic.ts";
import { refuseCode } from "./by-name.ts";
import { type Ask, prepareCallbacks, waitingVersion } from "./callbacks.ts";
import type { Realm } from "./realm.ts";
import { isBuiltIn } from "./shared.ts";

const { apply } = Reflect;
const { call: CALL, apply: APPLY } = Function.prototype;
const { exec } = RegExp.prototype;

const STATICS = "$1 $2 $3 $4 $5 $6 $7 $8 $9 $_ $& $+ $` $' input lastMatch lastParen leftContext rightContext";
/** Matched before each call, so that a match made by the call can be told from an older one. */
const UNMATCHED = "\0no match yet";

/**
 * Makes the calls that need more than the engine gives a module: a callback that blocks, a regular expression
 * that is called or whose match is read later, and a built-in that is asked to change another.
 */
export class Dispatcher {
  readonly #realm: Realm | undefined;
  /** This request's `RegExp.$1` and its kin. The engine's own are shared by all. */
  readonly #statics: Dynamic;
  readonly #names = STATICS.split(" ");
  #isNoting = false;

  constructor(keepsMatches: boolean, realm?: Realm) {
    this.#realm = realm;
    prepareCallbacks();
    if (keepsMatches)
      this.#statics = Object.setPrototypeOf(Object.fromEntries(this.#names.map((name) => [name, ""])), RegExp);
  }

  /** The object, but `RegExp` as this request left it. */
  view(object: unknown): Dynamic {
    return object === RegExp ? this.#statics : object;
  }

  /** `object[key]`, ready to be called. With `waits`, the call's result must be awaited. */
  method(object: Dynamic, key: Dynamic, waits = false): Dynamic {
    const target = object[key];
    return (...args: unknown[]) => this.#call(target, object, args, waits, key);
  }

  callee(target: unknown, waits = false): Dynamic {
    return (...args: unknown[]) => this.#call(target, undefined, args, waits, "this value");
  }

  #call(target: Dynamic, self: Dynamic, args: Dynamic[], waits: boolean, name: unknown): unknown {
    if (target instanceof RegExp) return this.#call(exec, target, args, waits, name);
    if (typeof target !== "function") throw new TypeError(`${String(name)} is not a function`);
    if (target === Function) refuseCode("EvalError", "call Function by its own name");
    if (target === CALL) return this.#call(self, args[0], args.slice(1), waits, name);
    if (target === APPLY) return this.#call(self, args[0], apply(Array.of, undefined, args[1] ?? []), waits, name);
    if (!isBuiltIn(target)) return apply(target, self, args);
    const waiting = waits ? waitingVersion(target, args) : undefined;
    const run = (): unknown => waiting!(this.#ask, target, self, args);
    if (waiting) return target.name.startsWith("replace") ? this.#noting(run) : run();
    if (this.#realm && /^(define|assign|set|freeze|seal|prevent|delete)/.test(target.name) && isBuiltIn(args[0])) {
      const view = this.#realm.view(args[0]);
      const result = apply(target, self, [view, ...args.slice(1)]);
      return result === view ? args[0] : result;
    }
    if (this.#realm && /^(__define|push|unshift|splice|fill)/.test(target.name) && isBuiltIn(self))
      return apply(target, this.#realm.view(self), args);
    if (!this.#statics || !/^(test|exec|match|replace|search|split)/.test(target.name))
      return apply(target, self, args);
    const callback = args[1];
    if (typeof callback === "function")
      args[1] = (...match: unknown[]) => this.#between(() => apply(callback, undefined, match));
    return this.#noting(() => apply(target, self, args));
  }

  readonly #ask: Ask = (callback, self, args) => {
    const answer = this.#between(() => apply(callback, self, args));
    return this.#realm ? this.#realm.wait(answer) : Promise.resolve(answer);
  };

  /** Runs a built-in, and takes note of any match that it makes before it returns. */
  #noting<T>(run: () => T): T {
    if (!this.#statics) return run();
    const wasNoting = this.#isNoting;
    this.#isNoting = true;
    apply(exec, /^/, [UNMATCHED]);
    try {
      const result = run();
      this.#keep();
      return result;
    } finally {
      this.#isNoting = wasNoting;
    }
  }

  /** Runs a page's function in the middle of a built-in. What our runtime matches meanwhile does not count. */
  #between<T>(run: () => T): T {
    if (!this.#isNoting) return run();
    this.#keep();
    const result = run();
    apply(exec, /^/, [UNMATCHED]);
    return result;
  }

  #keep(): void {
    if (RegExp.input === UNMATCHED) return;
    for (const name of this.#names) this.#statics[name] = (RegExp as Dynamic)[name];
  }
}
