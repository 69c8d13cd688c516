import { constants, createContext } from "node:vm";
import type { Dynamic } from "../../runtime/support/dynamic.ts";
import { BUILT_IN_NAMES } from "../../runtime/language/built-ins.ts";
import { installLegacy } from "../../runtime/language/legacy.ts";
import type { LoadedScript } from "./loaded-script.ts";

/** The built-ins of which the runtime hands instances to a page. */
const SHARED_CLASSES = /^(Object|Function|Array|Date|RegExp|Uint8Array|\w*Error)$/;

let hiddenNames: string[] | undefined;

/** A V8 context with JavaScript's built-ins and nothing else. */
export class Realm {
  /** A true global object. A contextified one would send each use of a page's variable through C++. */
  readonly global: Dynamic = createContext(constants.DONT_CONTEXTIFY);
  #hasLegacy = false;
  #hasInstanceOf = false;
  #functionTexts: Map<string, string> | undefined = undefined;
  #lastScript: LoadedScript | undefined = undefined;

  constructor() {
    hiddenNames ??= Object.getOwnPropertyNames(this.global).filter((name) => !BUILT_IN_NAMES.includes(name));
    for (const name of hiddenNames) delete this.global[name];
  }

  run(script: LoadedScript): void {
    if (script !== this.#lastScript) this.#prepareFor(script);
    this.#lastScript = script;
    script.compiled.runInContext(this.global, { displayErrors: false });
  }

  #prepareFor({ needsLegacy, needsInstanceOf, source }: LoadedScript): void {
    if (needsLegacy && !this.#hasLegacy) installLegacy(this.global);
    if (needsInstanceOf && !this.#hasInstanceOf) acceptOuterInstances(this.global);
    this.#hasLegacy ||= needsLegacy;
    this.#hasInstanceOf ||= needsInstanceOf;
    for (const [inScript, asWritten] of source.functionTexts) {
      (this.#functionTexts ??= printFunctionsAsWritten(this.global)).set(inScript, asWritten);
    }
  }
}

/** The runtime lives outside the context, yet its arrays and errors must pass the page's `instanceof`. */
function acceptOuterInstances(global: Dynamic): void {
  const isInstance = Function.prototype[Symbol.hasInstance];
  for (const name of BUILT_IN_NAMES.filter((builtIn) => SHARED_CLASSES.test(builtIn))) {
    const inner = global[name];
    const outer = (globalThis as Dynamic)[name];
    if (typeof inner !== "function") continue;
    Reflect.defineProperty(inner, Symbol.hasInstance, {
      value(this: unknown, value: unknown): boolean {
        return isInstance.call(this, value) || (this === inner && value instanceof outer);
      },
    });
  }
}

/** Gives the table that `toString` then looks in, from a function's text in the script to its text in the page. */
function printFunctionsAsWritten(global: Dynamic): Map<string, string> {
  const texts = new Map<string, string>();
  const { prototype } = global.Function;
  prototype.toString = new Proxy(prototype.toString, {
    apply(toString, self): string {
      const text: string = Reflect.apply(toString, self, []);
      return texts.get(text) ?? text;
    },
  });
  return texts;
}
