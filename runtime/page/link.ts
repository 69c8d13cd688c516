import { Atp } from "./atp.ts";
import type { Dynamic } from "../support/dynamic.ts";
import type { Page } from "./page.ts";

/** A family's class. It takes the page first; the page's author gives the rest. */
export type PageConstructor = new (page: Page, ...args: Dynamic[]) => object;

export type Linked<Classes> = {
  [Name in keyof Classes]: Classes[Name] extends new (page: Page, ...args: infer A) => infer T
    ? new (...args: A) => T
    : never;
};

/**
 * Gives `namespace` (`atp`, `XML`, `Inet`) the constructors that a page names.
 * They are bound, not subclassed, so that instances keep one shape from request to request.
 */
export function link<N extends object, Classes extends Record<string, PageConstructor>>(
  page: Page,
  namespace: N,
  classes: Classes,
): N & Linked<Classes> {
  for (const name of Object.keys(classes)) {
    const bound = classes[name].bind(undefined, page);
    Object.defineProperty(bound, "prototype", { value: classes[name].prototype });
    (namespace as Dynamic)[name] = bound;
  }
  return namespace as N & Linked<Classes>;
}

/** Makes the functions of `atp` work apart from it, as in `var say = atp.print`. */
export function detachable<A extends Atp>(atp: A): A {
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(Atp.prototype))) {
    if (value && name !== "constructor") (atp as Dynamic)[name] = value.bind(atp);
  }
  return atp;
}
