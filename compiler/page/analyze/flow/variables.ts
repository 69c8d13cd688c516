import type * as t from "@babel/types";
import type { LinkedSite } from "../../family.ts";
import type { Binding, Scope, Scopes } from "../scope/model.ts";
import { providerOf } from "../storage.ts";
import type { Cell } from "./graph.ts";
import type { Heap, Key } from "./heap.ts";

/** What each variable may hold, and what reading and assigning a name does, through any `with`. */
export class Variables {
  readonly #heap: Heap;
  readonly #scopes: Scopes;
  readonly #site: LinkedSite;
  readonly #cells = new Map<Binding | Scope, Cell>();

  constructor(heap: Heap, scopes: Scopes, site: LinkedSite) {
    this.#heap = heap;
    this.#scopes = scopes;
    this.#site = site;
    for (const binding of scopes.bindings) this.#seed(binding);
  }

  /** For a `with`'s scope, its object. */
  cellOf(owner: Binding | Scope): Cell {
    let cell = this.#cells.get(owner);
    if (cell) return cell;
    const isProperty = this.#scopes.needsGlobalObject && "references" in owner && owner.scope.kind === "global";
    cell = isProperty ? this.#heap.global.field(owner.name) : this.#heap.graph.cell();
    if (isProperty) this.#heap.global.unnamed.into(cell);
    if (owner.kind === "eval-vars") cell.add(this.#heap.make("object"));
    this.#cells.set(owner, cell);
    return cell;
  }

  #seed(binding: Binding): void {
    const heap = this.#heap;
    const { name, hoisted } = binding;
    const cell = this.cellOf(binding);
    const declared = hoisted && this.#scopes.frames.get(hoisted);
    if (declared) cell.add(heap.cellsOf(declared).value);
    else if (binding.kind === "var" && !binding.isWritten) cell.add(heap.nullish);
    const provider = binding.scope.kind === "global" && !hoisted && providerOf(name, this.#site);
    if (name === "undefined") cell.add(heap.nullish);
    else if (provider === "built-in")
      cell.add(
        name === "globalThis" ? heap.global : name === "NaN" || name === "Infinity" ? heap.primitive : heap.builtIn,
      );
    else if (provider) cell.add(provider === "runtime" ? heap.builtIn : heap.native);
    if (provider === "globals" && this.#site.globals.exports.get(name)!.waits) cell.add(heap.blocking);
  }

  /** The variables and objects in which a name may be found. */
  #placesOf(node: t.Node): { variables: Cell[]; objects: Cell[]; key: Key } {
    const reference = this.#scopes.references.get(node);
    if (reference)
      return {
        variables: [this.cellOf(reference.binding)],
        objects: reference.withs.map((scope) => this.cellOf(scope)),
        key: reference.binding.name,
      };
    const layers = this.#scopes.computedNames.get(node)?.layers;
    if (!layers)
      return {
        variables: this.#scopes.declared.has(node) ? [this.cellOf(this.#scopes.declared.get(node)!)] : [],
        objects: [],
        key: undefined,
      };
    return {
      variables: layers.flatMap((layer) => (Array.isArray(layer) ? layer.map((binding) => this.cellOf(binding)) : [])),
      objects: [
        this.#heap.only(this.#heap.global),
        ...layers.flatMap((layer) => (Array.isArray(layer) ? [] : [this.cellOf(layer)])),
      ],
      key: undefined,
    };
  }

  read(node: t.Node): Cell {
    const reference = this.#scopes.references.get(node);
    if (reference?.withs.length === 0) return this.cellOf(reference.binding);
    const { variables, objects, key } = this.#placesOf(node);
    if (objects.length === 0 && variables.length === 1) return variables[0];
    const result = this.#heap.union(...variables, ...objects.map((object) => this.#heap.read(object, key)));
    // A computed name may be dotted.
    if (key === undefined) this.#heap.read(result, undefined).into(result);
    return result;
  }

  write(target: t.Node, value: Cell): void {
    const heap = this.#heap;
    const { variables, objects, key } = this.#placesOf(target);
    for (const variable of variables) value.into(variable);
    for (const object of objects) heap.write(object, key, value);
    if (key === undefined && objects.length > 0) heap.write(this.read(target), undefined, value);
  }
}
