import type * as t from "@babel/types";
import type { Binding, Scope, Scopes } from "../scope/model.ts";
import { providerOf } from "../storage.ts";
import type { TypeInputs } from "../types/expressions.ts";
import { type Cell, Value } from "./graph.ts";
import type { Heap, Key } from "./heap.ts";
import { BUILT_IN_OBJECTS } from "./natives.ts";

/** What each variable may hold, and what reading and assigning a name does, through any `with`. */
export class Variables {
  readonly #heap: Heap;
  readonly #scopes: Scopes;
  readonly #cells = new Map<Binding | Scope, Cell>();

  constructor(heap: Heap, namespace: Value, inputs: TypeInputs) {
    this.#heap = heap;
    this.#scopes = inputs.scopes;
    for (const binding of inputs.scopes.bindings) this.#seed(binding, namespace, inputs);
    if (!inputs.isAllExposed) return;
    const { strings, keys } = inputs.scopes;
    if (keys.has("atp") || strings.has("atp")) heap.graph.escape(namespace);
    for (const [name, { waits }] of inputs.site.globals.exports)
      if (waits && keys.has(name)) heap.graph.escape(heap.blocking);
  }

  /** For a `with`'s scope, its object. */
  cellOf(owner: Binding | Scope): Cell {
    let cell = this.#cells.get(owner);
    if (cell) return cell;
    this.#cells.set(owner, (cell = this.#heap.graph.cell()));
    return owner.kind === "eval-vars" ? cell.add(this.#heap.make("object")) : cell;
  }

  #seed(binding: Binding, namespace: Value, { site }: TypeInputs): void {
    const heap = this.#heap;
    const { graph } = heap;
    const { name, hoisted, imported } = binding;
    const cell = this.cellOf(binding);
    if (imported?.isFunction)
      return void cell.add(Object.assign(new Value(graph, "unknown"), { name, isCounted: true }));
    if (imported?.holdsGlobal) cell.add(heap.global);
    const declared = hoisted && this.#scopes.frames.get(hoisted);
    if (declared) cell.add(heap.cellsOf(declared).value);
    else if (binding.kind === "var" && !binding.isWritten) cell.add(heap.nullish);
    const provider = binding.scope.kind === "global" && !hoisted && providerOf(name, site);
    if (name === "undefined") cell.add(heap.nullish);
    else if (name === "globalThis" && provider) cell.add(heap.global);
    else if (provider === "built-in" && BUILT_IN_OBJECTS.has(name)) cell.add(heap.builtIn);
    else if (provider === "built-in") cell.add(/^[A-Z]/.test(name) ? heap.primitive : heap.method(name));
    else if (provider === "atp" || provider === "namespace") cell.add(namespace);
    else if (provider) cell.add(provider === "runtime" ? heap.reached : heap.native);
    if (provider === "globals" && site.globals.exports.get(name)!.waits) cell.add(heap.blocking);
    if (binding.isShared) {
      // Whoever reads the variable by this name knows that it may still be the built-in, or a function that blocks.
      cell.add(graph.unknown).each((value) => {
        if (value.frame) heap.publish(value.frame);
        else if (value !== heap.builtIn || !provider) graph.escape(value);
      });
    } else if (binding.isExported && declared) heap.publish(declared);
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
    if (key !== undefined) return result;
    // A computed name may be dotted, or be data that holds any of these.
    result.each((value) => value.contents.into(result));
    const data = this.#heap.make("object", node);
    data.prototypes.add(this.#heap.native);
    return result.add(this.#heap.native).add(data).into(data.unnamed);
  }

  write(target: t.Node, value: Cell): void {
    const heap = this.#heap;
    const { variables, objects, key } = this.#placesOf(target);
    for (const variable of variables) value.into(variable);
    for (const object of objects) heap.write(object, key, value);
    if (key === undefined && objects.length > 0) heap.write(this.read(target), undefined, value);
  }
}
