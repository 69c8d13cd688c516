import type { Dynamic } from "../support/dynamic.ts";

/** The members of Netscape's engine that `installLegacy` brings back. */
export const LEGACY_MEMBERS: readonly string[] = ["watch", "unwatch", "toSource", "arity"];

/** Adds `watch`, `unwatch`, `toSource` and `arity` to a realm's prototypes, and `uneval` to its global object. */
export function installLegacy(realm: Dynamic, open = (prototype: object): object => prototype): void {
  const objects = open(realm.Object.prototype);
  const define = (target: object, name: string, value: unknown): unknown =>
    Object.defineProperty(target, name, { value, writable: true, configurable: true });
  const watched = new WeakMap<object, Set<string>>();

  define(objects, "watch", function (this: Dynamic, key: unknown, handler: Dynamic): void {
    const self = this ?? realm;
    const name = String(key);
    if (typeof handler !== "function") throw new realm.TypeError("the handler of watch is not a function");
    let value = self[name];
    let isInHandler = false;
    let isPresent = Object.hasOwn(self, name);
    const set = (next: unknown): void => {
      const isOutermost = !isInHandler;
      isInHandler = true;
      try {
        value = isOutermost ? handler.call(self, name, value, next) : next;
      } finally {
        isInHandler = !isOutermost;
      }
      if (!isPresent) Reflect.defineProperty(self, name, { enumerable: (isPresent = true) });
    };
    Reflect.defineProperty(self, name, { get: () => value, set, enumerable: isPresent, configurable: true });
    watched.set(self, (watched.get(self) ?? new Set<string>()).add(name));
  });
  define(objects, "unwatch", function (this: Dynamic, key: unknown): void {
    const self = this ?? realm;
    const name = String(key);
    if (watched.get(self)?.delete(name)) Reflect.defineProperty(self, name, { value: self[name], writable: true });
  });
  define(objects, "toSource", function (this: unknown): string {
    "use strict";
    return sourceOf(Object(this), []);
  });
  Object.defineProperty(open(realm.Function.prototype), "arity", {
    get(this: () => void): number {
      return this.length;
    },
    configurable: true,
  });
  define(realm, "uneval", uneval);
}

export function uneval(value: unknown): string {
  return sourceOf(value, []);
}

function sourceOf(value: Dynamic, outer: readonly unknown[]): string {
  if (value === undefined) return "(void 0)";
  if (typeof value === "string") return JSON.stringify(value);
  if (value === null || (typeof value !== "object" && typeof value !== "function")) return String(value);
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  if (outer.includes(value)) return kind === "Array" ? "[]" : "{}";
  const inner = (member: unknown): string => sourceOf(member, [...outer, value]);
  const enclose = (text: string): string => (outer.length > 0 ? text : `(${text})`);
  if (typeof value === "function") return enclose(String(value));
  if (kind === "Array") return `[${Array.from(value, inner).join(", ")}]`;
  if (kind === "RegExp") return String(value);
  if (kind === "Error") return `(new ${value.name}(${inner(value.message)}))`;
  if (/^(String|Number|Boolean|Date)$/.test(kind)) return `(new ${kind}(${inner(value.valueOf())}))`;
  const keyOf = (key: string): string => (/^([a-z_$][\w$]*|\d+)$/i.test(key) ? key : JSON.stringify(key));
  const members = Object.keys(value).map((key) => `${keyOf(key)}:${inner(value[key])}`);
  return enclose(`{${members.join(", ")}}`);
}
