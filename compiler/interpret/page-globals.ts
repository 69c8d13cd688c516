import type { Dynamic } from "../../runtime/support/dynamic.ts";
import { ATPException } from "../../runtime/support/errors.ts";
import { detachable, link } from "../../runtime/page/link.ts";
import type { Page } from "../../runtime/page/page.ts";

/** A `Family`'s names, with what its module exports under them. */
export interface LinkedFamily {
  constructors: readonly string[];
  constants: readonly string[];
  exports: Record<string, Dynamic>;
}

/** What a site adds to the globals of its pages. */
export interface Library {
  families: readonly LinkedFamily[];
  globalNames: readonly string[];
  readGlobal(name: string): unknown;
}

/** Gives a context `atp` and the other names that every page has. None of them is enumerable. */
export function defineGlobals(global: Dynamic, page: Page, library: Library, execute: (file: unknown) => void): void {
  const atp = Object.assign(detachable(page.atp), { execute });
  const values: Record<string, Dynamic> = { ATPException, print: atp.print, println: atp.println, write: atp.print };
  for (const { constructors, constants, exports } of library.families) {
    for (const name of constants) values[name] = exports[name];
    for (const path of constructors) {
      const [namespace, name] = path.split(".");
      link(page, namespace === "atp" ? atp : (values[namespace] ??= new global.Object()), { [name]: exports[name] });
    }
  }

  defineHidden(global, "atp", atp);
  // Being inherited, these yield to any declaration of the page, even a bare `var write`.
  const inherited = Object.getPrototypeOf(global);
  for (const name in values) if (!library.globalNames.includes(name)) defineHidden(inherited, name, values[name]);
  for (const name of library.globalNames) {
    if (Object.hasOwn(inherited, name)) continue;
    Reflect.deleteProperty(global, name);
    Object.defineProperty(inherited, name, {
      get: () => library.readGlobal(name),
      set(value) {
        defineHidden(global, name, value);
      },
      configurable: true,
    });
  }
}

export function defineHidden(target: Dynamic, name: string, value: unknown): void {
  // A context that is used again has the property already, and assigning is cheaper than defining.
  if (Object.hasOwn(target, name)) target[name] = value;
  else Object.defineProperty(target, name, { value, writable: true, configurable: true });
}
