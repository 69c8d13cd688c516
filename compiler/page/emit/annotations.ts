import { arityOf } from "../analyze/types/declared.ts";
import { Made } from "../analyze/types/made.ts";
import type { Type } from "../analyze/types/type.ts";
import type { FunctionNode } from "../parse/ast.ts";
import { braces, type Code, quote } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import { isReserved } from "./names.ts";
import { isMadeAsync } from "./waiting.ts";

/** An interface of one of these names would hide what other annotations mean. */
const TAKEN = /^(Array|Date|Map|Set|Promise|Record|RegExp|Object|Function|Error|String|Number|Boolean|Page|Dynamic)$/;
/** Arrays and functions may hold themselves. */
const DEEPEST = 3;

/** Spells types out, and collects the interfaces that they name. */
export class Annotations {
  readonly #e: Emitter;
  readonly #names = new Map<Made, string>();
  readonly #used = new Set<string>();

  constructor(e: Emitter) {
    this.#e = e;
  }

  of(type: Type, depth = 0): string {
    const e = this.#e;
    if (typeof type === "string") return type === "opaque" || type === "null" || type === "dynamic" ? e.dynamic : type;
    if (type instanceof Made) return this.#ofMade(type, depth);
    if (e.isEjected && type.annotation.includes("#resources/")) return e.dynamic;
    return type.annotation.replace(/\{(\w+|#[^}]+)\}/g, (_, name: string) => {
      if (name.startsWith("#")) return e.import(name, "default");
      const family = e.facts.site.families.find(({ types }) => name in types);
      return family ? e.import(`atpc/runtime/${family.name}`, name, true) : e.dynamic;
    });
  }

  /** Call this after emitting all else. */
  declare(): Code[] {
    const lines: Code[] = [];
    for (const [made, name] of this.#names) {
      const members = made.properties
        .filter(([key, slot]) => slot.isFilled || !(key in Object.prototype))
        .map(([key, slot]) => `${/^[a-z_$][\w$]*$/i.test(key) ? key : quote(key)}: ${this.of(slot.settled)};`);
      lines.push(...(lines.length > 0 ? [""] : []), [`interface ${name} `, braces(members)]);
    }
    return lines;
  }

  #ofMade(made: Made, depth: number): string {
    if (made.kind === "object" && !made.isTable) return this.#nameOf(made);
    if (depth >= DEEPEST) return this.#e.dynamic;
    const part = (key: string | number): string => this.of(made.slot(key).settled, depth + 1);
    switch (made.kind) {
      case "object":
        return `Record<string, ${part("T")}>`;
      case "Map":
        return `Map<${part("K")}, ${part("T")}>`;
      case "Set":
        return `Set<${part("T")}>`;
      case "Array": {
        const item = part("T");
        return item.startsWith("(") ? `(${item})[]` : `${item}[]`;
      }
      case "function":
        return this.#ofFunction(made, part);
    }
  }

  #ofFunction(made: Made, part: (key: string | number) => string): string {
    const frames = [...made.frames];
    const names = new Set<string>();
    const parameters = Array.from({ length: arityOf(made) }, (_, i) => {
      const written = (frames[0].node as FunctionNode).params[i];
      const isUsable = written?.type === "Identifier" && !isReserved(written.name) && !names.has(written.name);
      let name = isUsable ? written.name : `arg${i}`;
      while (names.has(name)) name += "_";
      names.add(name);
      return `${name}${i >= made.fewest ? "?" : ""}: ${part(i)}`;
    });
    const waiting = frames.filter((frame) => isMadeAsync(this.#e, frame)).length;
    const result =
      waiting === 0 ? part("result") : waiting === frames.length ? `Promise<${part("result")}>` : this.#e.dynamic;
    return `(${parameters.join(", ")}) => ${result}`;
  }

  #nameOf(made: Made): string {
    let name = this.#names.get(made);
    if (name === undefined) {
      const words = /[a-z]/.test(made.name) ? made.name : made.name.toLowerCase();
      const base = words.replace(/(?:^|[\W_]+)(.?)/g, (_, first: string) => first.toUpperCase()).replace(/^\d+/, "");
      const wanted = base.length < 2 ? "Item" : TAKEN.test(base) ? `${base}Like` : base;
      // A constructor and the interface of its objects can share a name.
      const isShared =
        made.isInstance && !this.#used.has(wanted) && this.#e.scopes.top.scope.bindings.get(wanted)?.hoisted;
      name = isShared ? wanted : this.#e.names.fresh(wanted);
      this.#names.set(made, name);
      this.#used.add(name);
    }
    return name;
  }
}
