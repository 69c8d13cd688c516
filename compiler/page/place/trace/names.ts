import type * as t from "@babel/types";
import { lastAtOrBefore, type Span } from "../../../diagnostics/source-file.ts";
import { Notes } from "../../notes.ts";
import {
  type CallNode,
  eachNode,
  type FunctionNode,
  isAtpCall,
  isCall,
  isFunction,
  isMember,
  keyOf,
} from "../../parse/ast.ts";
import type { ParsedFile } from "../../parse/index.ts";
import { calledName, indexOf, type ProgramIndex, type Store, type Variable } from "./program-index.ts";

interface Effects {
  doesWrite: boolean;
  mentions: t.Node[];
}

/** By node, since the functions of a library are shared by many pages. */
const effects = new Notes<t.Node, Effects>();

/** The variables and named functions of a page and its libraries. Cheaper than the flow analysis, and needed before it. */
export class Names {
  readonly #files: readonly ParsedFile[];
  readonly #indexes: ProgramIndex[];
  readonly #globals = new Map<string, Variable>();
  readonly #functions = new Map<Variable | string, FunctionNode[]>();
  readonly #starts = new Map<readonly Store[], number[] | undefined>();
  readonly #callers = new Map<FunctionNode, CallNode[]>();

  constructor(files: readonly ParsedFile[]) {
    this.#files = files;
    this.#indexes = files.map(({ program }) => indexOf(program));
  }

  #find<T>(look: (index: ProgramIndex) => T | undefined): T | undefined {
    for (const index of this.#indexes) {
      const found = look(index);
      if (found) return found;
    }
    return undefined;
  }

  parentOf(node: t.Node): t.Node | undefined {
    return this.#find(({ parents }) => parents.get(node));
  }

  functionAround(node: t.Node): FunctionNode | undefined {
    let at = this.parentOf(node);
    while (at && !isFunction(at)) at = this.parentOf(at);
    return at;
  }

  #fileOf(node: t.Node): ParsedFile {
    return this.#files.find((_, i) => this.#indexes[i].parents.has(node))!;
  }

  spanOf(node: t.Node): Span {
    return this.#fileOf(node).script.spanOf(node.start!, node.end!);
  }

  sourceOf(node: t.Node): string {
    return this.#fileOf(node).script.text.slice(node.start!, node.end!);
  }

  variableOf(id: t.Identifier): Variable {
    return this.#find(({ locals }) => locals.get(id)) ?? this.#global(id.name);
  }

  #global(name: string): Variable {
    if (!this.#globals.has(name)) {
      const parts = this.#indexes.flatMap(({ globals }) => globals.get(name) ?? []);
      const [stores, reads] = [parts.flatMap((part) => part.stores), parts.flatMap((part) => part.reads)];
      const changers = new Set(parts.flatMap((part) => [...part.changers]));
      this.#globals.set(name, { owner: undefined, parameter: -1, stores, reads, changers });
    }
    return this.#globals.get(name)!;
  }

  /** The stores whose value a read may see: all but those that a later one on the way to it always replaces. */
  storesSeenBy(id: t.Identifier): { stores: readonly Store[]; seesParameter: boolean } {
    const { stores, parameter } = this.variableOf(id);
    const [within, file] = [this.functionAround(id), this.#fileOf(id)];
    const isNear = (store: Store): boolean => store.within === within && this.#fileOf(store.node) === file;
    const starts = this.#startsOf(stores);
    // One name may be used all through a long page, so where its stores are in order only those near the read are looked at.
    const upTo = (offset: number): number => (starts ? lastAtOrBefore(starts, offset) + 1 : stores.length);
    let at = upTo(id.start!) - 1;
    while (at >= 0 && !(stores[at].node.end! <= id.start! && isNear(stores[at]) && this.#replaces(stores[at], id)))
      at--;
    const last: Store | undefined = stores[at];
    // A loop brings later stores round again.
    let end = id.start!;
    for (let up = this.parentOf(id); up && up !== within; up = this.parentOf(up))
      if (/^(For|While|DoWhile)/.test(up.type) && (!last || up.start! > last.node.start!)) end = up.end!;
    const isLocal = within === this.variableOf(id).owner;
    const isSeen = ({ node }: Store): boolean =>
      node.type === "FunctionDeclaration" ||
      (node.start! >= (last?.node.start ?? 0) && (node.end! <= end || (!last && !isLocal))) ||
      (node.start! < id.start! && /^(For|Catch)/.test(node.type) && !last);
    return {
      stores: (starts && last ? stores.slice(at, upTo(end)) : stores).filter(
        (store) => !isNear(store) || isSeen(store),
      ),
      seesParameter: parameter >= 0 && !last,
    };
  }

  /** Undefined unless the stores are all in one function, or all outside any in one program. */
  #startsOf(stores: readonly Store[]): number[] | undefined {
    if (stores.length < 20) return undefined;
    if (!this.#starts.has(stores)) {
      const [{ within, node: first }] = stores;
      const isInOrder = stores.every(
        (store) => store.within === within && this.#fileOf(store.node) === this.#fileOf(first),
      );
      this.#starts.set(stores, isInOrder ? stores.map(({ node }) => node.start!) : undefined);
    }
    return this.#starts.get(stores);
  }

  #replaces({ node, isAppend, key }: Store, read: t.Node): boolean {
    const statement = this.parentOf(node)!;
    if (isAppend || key || !/^(ExpressionStatement|VariableDeclaration)$/.test(statement.type)) return false;
    const block = this.parentOf(statement)!;
    return /^(Program|BlockStatement|SwitchCase)$/.test(block.type) && block.end! >= read.end!;
  }

  /** The page's functions that an expression may be, going by names alone. */
  functionsOf(node: t.Node): readonly FunctionNode[] {
    if (isFunction(node)) return [node];
    const isOfAtp = isMember(node) && node.object.type === "Identifier" && node.object.name === "atp";
    const key = node.type === "Identifier" ? this.variableOf(node) : isMember(node) && !isOfAtp && keyOf(node);
    if (!key) return [];
    if (!this.#functions.has(key)) {
      this.#functions.set(key, []);
      const values =
        typeof key === "string"
          ? this.#indexes.flatMap(({ methods }) => methods.get(key) ?? [])
          : key.stores.flatMap((store) => (store.key ? [] : (store.value ?? [])));
      this.#functions.set(key, [...new Set(values.flatMap((value) => this.functionsOf(value)))]);
    }
    return this.#functions.get(key)!;
  }

  /** The calls that name a function by the name that it is defined with. */
  callersOf(fn: FunctionNode): readonly CallNode[] {
    if (!this.#callers.has(fn)) {
      const parent = this.parentOf(fn)!;
      const holder =
        fn.type === "FunctionDeclaration"
          ? fn.id!
          : "left" in parent
            ? parent.left
            : parent.type === "VariableDeclarator"
              ? parent.id
              : "key" in fn
                ? fn
                : parent;
      const name = holder.type === "Identifier" ? holder.name : (keyOf(holder) ?? "");
      const named = this.#indexes.flatMap(({ calls }) => calls.get(name) ?? []);
      this.#callers.set(
        fn,
        named.filter(({ callee }) => this.functionsOf(callee).includes(fn)),
      );
    }
    return this.#callers.get(fn)!;
  }

  /** Whether a function is used other than by calling it, or by giving it to a built-in such as `forEach`. */
  isHandedRound(fn: FunctionNode): boolean {
    const uses = fn.type === "FunctionDeclaration" ? this.variableOf(fn.id!).reads : [];
    return uses.some((use) => !isCall(this.parentOf(use)!));
  }

  /** Whether no other function can change a variable. */
  isChangedOnlyIn(id: t.Identifier, within: FunctionNode | undefined): boolean {
    const { changers } = this.variableOf(id);
    return changers.size === 0 || (changers.size === 1 && changers.has(within));
  }

  /** Whether a node itself writes or quits, and the names by which it may call a function that does. */
  effectsOf(root: t.Node): Effects {
    let found = effects.get(root);
    if (!found) {
      const { runs } = this.#fileOf(root);
      const own: Effects = { doesWrite: false, mentions: [] };
      eachNode(root, (node) => {
        if (runs.has(node as t.BlockStatement) || this.isPrint(node) || isAtpCall(node, "quit")) own.doesWrite = true;
        else if (isCall(node))
          own.mentions.push(node.callee, ...node.arguments, ...(isMember(node.callee) ? [node.callee.object] : []));
      });
      effects.set(root, (found = own));
    }
    return found;
  }

  returnsOf(fn: FunctionNode): readonly t.Node[] {
    return this.#find(({ returns }) => returns.get(fn)) ?? [];
  }

  readsTags(fn: FunctionNode): boolean {
    return this.#indexes.some(({ tagReaders }) => tagReaders.has(fn));
  }

  /** What a parameter is given: by `call`, if that is a call of its function, and else by every call. */
  argumentsFor({ owner, parameter }: Variable, call: CallNode | undefined): t.Node[] {
    const calls = call && this.functionsOf(call.callee).includes(owner!) ? [call] : this.callersOf(owner!);
    return calls.flatMap((each) => each.arguments[parameter] ?? []);
  }

  /** Whether a call is of `atp.print` or `println`, by any of their names. */
  isPrint(node: t.Node): boolean {
    if (node.type !== "CallExpression") return false;
    if (node.callee.type !== "Identifier") return isAtpCall(node, "print") || isAtpCall(node, "println");
    const { stores, parameter } = this.variableOf(node.callee);
    if (stores.length === 0) return parameter < 0 && /^(print|println|write)$/.test(calledName(node)!);
    return stores.every(({ value }) => value && isMember(value) && /^atp\.print(ln)?$/.test(this.sourceOf(value)));
  }
}
