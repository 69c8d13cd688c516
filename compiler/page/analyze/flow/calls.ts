import type * as t from "@babel/types";
import type { Frame } from "../scope/model.ts";
import type { Cell, Value } from "./graph.ts";
import { type Heap, NUMBER } from "./heap.ts";
import { CALLS_BACK, INSPECTS, keyGivenTo, MOVES_VALUES, REFLECTS, RESHAPES } from "./natives.ts";

const THROUGH = new Set(["call", "apply", "bind"]);
const ONLY_CALLS = /^(forEach|map|flatMap|filter|some|every|find(Last)?(Index)?)$/;
const CHANGES = /^(push|unshift|splice|fill)$/;

/** What one call in the page may do. */
export class CallFacts {
  readonly node: t.Node;
  readonly frame: Frame;
  readonly callees = new Set<Frame>();
  /** Functions that a built-in calls in its turn. */
  readonly callbacks = new Set<Frame>();
  /** It may call one of ours that returns a promise. */
  blocks = false;
  /** A built-in may call such a function in its turn, as in `list.map(lookUp)`. */
  blocksInCallback = false;
  /** The built-ins that it may call; undefined for one whose name is not known. */
  readonly natives: (string | undefined)[] = [];
  /** Those of them that may be given a built-in to change or to inspect. */
  readonly reflections: string[] = [];
  /** The globals that it may call and that other parts have a hand in, by name; `*` for any. */
  readonly imports: string[] = [];
  /** It may call anything that has escaped; if `unknownMethod`, anything that goes by that name. */
  callsUnknown = false;
  unknownMethod: string | undefined;
  /** A built-in may call such a value in its turn. */
  callsUnknownBack = false;
  callsRegExp = false;

  constructor(node: t.Node, frame: Frame) {
    this.node = node;
    this.frame = frame;
  }

  get callsNative(): boolean {
    return this.natives.length > 0 || this.callsUnknown || this.unknownMethod !== undefined;
  }
}

export interface Invocation {
  facts: CallFacts;
  callee: Cell;
  /** Undefined for a plain call. */
  self: Cell | undefined;
  args: readonly Cell[];
  /** Arguments whose positions are not known. */
  rest?: Cell;
  /** The name under which a built-in would be called. */
  name: string | undefined;
  isNew?: boolean;
  /** `self` was passed as an argument, so it may be null. */
  isSelfGiven?: boolean;
  isCallback?: boolean;
  result: Cell;
}

/** Connects a call's arguments and result to everything that it may call. */
export class Calls {
  readonly #heap: Heap;

  constructor(heap: Heap) {
    this.#heap = heap;
  }

  invoke(call: Invocation): void {
    const natives: (string | undefined)[] = [];
    const callNative = (name: string | undefined): void => {
      if (!call.isCallback && addTo(natives, name)) this.#callNative({ ...call, name });
    };
    call.callee.each((value) => {
      if (value.frame) this.#enter(value.frame, call);
      else if (value.target) {
        const { callee, self, args } = value.target;
        const rest = this.#heap.union(args, ...call.args, ...(call.rest ? [call.rest] : []));
        this.#once(call, value, { ...call, callee, self, args: [], rest, name: undefined, isSelfGiven: true });
      } else if (value.kind === "regexp" && !call.isCallback) {
        call.facts.callsRegExp = true;
        call.result.add(this.#heap.native);
      } else if (value.kind === "blocking") {
        call.facts.blocks = true;
        call.facts.blocksInCallback ||= call.isCallback === true;
        call.result.add(value.makes ?? this.#heap.native);
      } else if (value.makes) call.result.add(value.makes);
      else if (value.kind === "native" || value.kind === "built-in") callNative(value.name ?? call.name);
      else if (value.kind === "unknown") {
        this.#callUnknown(value, call);
        if (call.self && (CALLS_BACK.has(call.name!) || THROUGH.has(call.name!))) callNative(call.name);
      }
    });
  }

  #callUnknown({ name: imported }: Value, call: Invocation): void {
    const { facts, self, args, rest, name, result } = call;
    const { outside, unknown } = this.#heap.graph;
    if (call.isCallback) facts.callsUnknownBack = true;
    if (imported !== undefined) addTo(facts.imports, imported);
    else if (self && name !== undefined) facts.unknownMethod = name;
    else facts.callsUnknown = true;
    // A function that is run by `call` or `apply` is handed to nobody.
    for (const cell of [THROUGH.has(name!) ? undefined : self, ...args, rest]) cell?.into(outside);
    result.add(unknown);
  }

  /** A function bound to itself, as in `f = f.bind(x)`, would otherwise be followed for ever. */
  readonly #followed = new Map<CallFacts, Set<Value>>();

  #once(call: Invocation, value: Value, inner: Invocation): void {
    const seen = this.#followed.get(call.facts) ?? new Set();
    if (seen.has(value)) return;
    this.#followed.set(call.facts, seen.add(value));
    this.invoke(inner);
  }

  #enter(frame: Frame, call: Invocation): void {
    const heap = this.#heap;
    const { parameters, all, self, result, instance } = heap.cellsOf(frame);
    (call.isCallback ? call.facts.callbacks : call.facts.callees).add(frame);
    parameters.forEach((parameter, i) => (call.args[i] ?? call.rest ?? heap.only(heap.nullish)).into(parameter));
    for (const argument of call.rest ? [...call.args, call.rest] : call.args) argument.into(all);
    if (call.isNew) {
      self.add(instance);
      call.result.add(instance);
      return result.each((value) => value.isPrimitive || call.result.add(value));
    }
    result.into(call.result);
    if (!frame.usesThis) return;
    if (call.isSelfGiven) heap.coercingThis.add(frame);
    (call.self ?? heap.only(heap.nullish)).each((value) => {
      if (value.isPrimitive || value.kind === "native" || value.kind === "unknown") heap.coercingThis.add(frame);
      // A method is not found on null, so only a plain call or a given null means the global object.
      if (value.kind === "nullish") self.add(frame.isStrict || (call.self && !call.isSelfGiven) ? value : heap.global);
      else self.add(value.isPrimitive ? heap.native : value);
    });
  }

  #callNative(call: Invocation): void {
    const heap = this.#heap;
    const { facts, name, self, args, rest, result } = call;
    const given = rest ? [...args, rest] : args;
    addTo(facts.natives, name);
    if (self && THROUGH.has(name!)) return this.#callThrough(call, self);
    if (name !== undefined && (INSPECTS.has(name) || CHANGES.test(name) || RESHAPES.has(name))) {
      const isMethod = /^(hasOwnProperty|propertyIs|__)/.test(name) || CHANGES.test(name);
      (isMethod ? self : args[0])?.each(({ kind }) => kind === "built-in" && addTo(facts.reflections, name));
    }
    if (name === "create" && given.length === 1) {
      const made = heap.make("object", facts.node);
      given[0].into(made.prototypes);
      return void result.add(made);
    }
    if (REFLECTS.has(name!)) return this.#reflect(call, given);
    if ((name === "Array" && !self) || (call.isNew && name === "Object" && given.length === 0)) {
      const made = heap.make("object", facts.node);
      for (const argument of given) argument.into(made.elements);
      return void result.add(made);
    }
    result.add(name === "RegExp" ? heap.make("regexp", facts.node) : heap.native);
    const isMoving = name === undefined || MOVES_VALUES.has(name) || CALLS_BACK.has(name);
    if (name === "join" || name === "sort" || name === undefined) self?.into(heap.shown);
    if (!isMoving || name === undefined || name === "concat") for (const cell of given) cell.into(heap.shown);
    if (isMoving) this.#move(call, heap.union(...given));
  }

  #callThrough(call: Invocation, target: Cell): void {
    const heap = this.#heap;
    const [self = call.rest ?? heap.only(heap.nullish), ...args] = call.args;
    if (call.name === "bind") {
      const bound = heap.make("bound", call.facts.node);
      bound.target = { callee: target, self, args: heap.union(...args, ...(call.rest ? [call.rest] : [])) };
      return void call.result.add(bound);
    }
    const inner = { ...call, callee: target, self, args, name: undefined, isSelfGiven: true };
    if (call.name === "call") return this.invoke(inner);
    const list = args[0] ?? call.rest;
    this.invoke({ ...inner, args: [], rest: list && heap.read(list, NUMBER).add(heap.nullish) });
  }

  /** A built-in that is taken to put any of its inputs anywhere among them. */
  #move({ facts, name, self, args, result }: Invocation, given: Cell): void {
    const heap = this.#heap;
    // These keep no callback, and give none back.
    const kept = ONLY_CALLS.test(name ?? "") ? heap.union(...args.slice(1)) : given;
    const bag = heap.union(kept, heap.contentsOf(kept)).add(heap.native);
    const receiver = heap.graph.cell();
    // `Object` in `Object.keys(x)` is no input.
    self?.each((value) => (value.kind !== "built-in" || CHANGES.test(name ?? "")) && receiver.add(value));
    receiver.each((value) => value.elements.into(bag));
    const made = heap.make("object", facts.node);
    made.prototypes.add(heap.native);
    bag.into(made.elements).into(result);
    receiver.into(result.add(made));

    if (name === undefined || name === "set" || name === "add" || CHANGES.test(name))
      heap.write(receiver, NUMBER, given);
    if (name === undefined || CALLS_BACK.has(name)) this.#callBack(facts, name, given, args, receiver, bag);
  }

  #callBack(
    facts: CallFacts,
    name: string | undefined,
    given: Cell,
    args: readonly Cell[],
    receiver: Cell,
    bag: Cell,
  ): void {
    const heap = this.#heap;
    const position =
      name === undefined ? undefined : /^(replace|replaceAll|from|stringify|parse|watch|groupBy)$/.test(name) ? 1 : 0;
    const callee = position === undefined ? given : args[position];
    if (!callee) return;
    const takesSelf = name === undefined || /^(forEach|map|filter|some|every|find|flatMap|from)/.test(name);
    const self =
      name === "watch"
        ? receiver
        : name === "stringify" || name === "parse"
          ? bag
          : takesSelf && args.length > (position ?? 0) + 1
            ? given
            : undefined;
    const result = heap.graph.cell().into(bag);
    if (name === "watch") heap.contentsOf(receiver).into(bag);
    if (name === "watch") heap.write(receiver, undefined, result);
    this.invoke({
      facts,
      callee,
      self,
      args: [],
      rest: heap.union(bag, receiver),
      name: undefined,
      isSelfGiven: true,
      isCallback: true,
      result,
    });
  }

  /** These can do anything to what they are given, so it escapes. */
  #reflect({ facts, name, self, result }: Invocation, given: readonly Cell[]): void {
    const { graph, builtIn, reached } = this.#heap;
    const key = keyGivenTo(facts.node, name!);
    for (const cell of self && name!.startsWith("__") ? [self, ...given] : given) {
      cell.each((value) => {
        if (value.kind !== "built-in") graph.escape(value);
        else if (RESHAPES.has(name!)) (key === "*" ? builtIn.unnamed : builtIn.field(key)).add(graph.unknown);
      });
    }
    result.add(graph.unknown);
    if (name === "getPrototypeOf") result.add(reached);
  }
}

/** Whether it was new to the list. */
function addTo<T>(list: T[], item: T): boolean {
  return !list.includes(item) && list.push(item) > 0;
}
