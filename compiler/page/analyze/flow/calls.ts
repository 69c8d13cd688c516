import type * as t from "@babel/types";
import type { Frame } from "../scope/model.ts";
import type { Cell, Value } from "./graph.ts";
import { type Heap, NUMBER } from "./heap.ts";
import { CALLS_BACK, MOVES_VALUES, REFLECTS, RESHAPES } from "./natives.ts";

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
  /** It may call a built-in, under the name written or, if `callsUnnamed`, under another. */
  callsNative = false;
  callsUnnamed = false;
  callsRegExp = false;
  changesBuiltIn = false;

  constructor(node: t.Node, frame: Frame) {
    this.node = node;
    this.frame = frame;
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
  /** Sloppy functions that may get a `this` which is no object. */
  readonly coercingThis = new Set<Frame>();

  constructor(heap: Heap) {
    this.#heap = heap;
  }

  invoke(call: Invocation): void {
    let isNativeDone = false;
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
        call.result.add(this.#heap.native);
      } else if ((value.kind === "native" || value.kind === "built-in") && !isNativeDone && !call.isCallback) {
        isNativeDone = true;
        this.#callNative(call);
      }
    });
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
    if (call.isSelfGiven) this.coercingThis.add(frame);
    (call.self ?? heap.only(heap.nullish)).each((value) => {
      if (value.isPrimitive || value.kind === "native") this.coercingThis.add(frame);
      // A method is not found on null, so only a plain call or a given null means the global object.
      if (value.kind === "nullish") self.add(frame.isStrict || (call.self && !call.isSelfGiven) ? value : heap.global);
      else self.add(value.isPrimitive ? heap.native : value);
    });
  }

  #callNative(call: Invocation): void {
    const heap = this.#heap;
    const { facts, name, self, args, rest, result } = call;
    const given = rest ? [...args, rest] : args;
    facts.callsNative = true;
    facts.callsUnnamed ||= name === undefined;
    if (self && (name === "call" || name === "apply" || name === "bind")) return this.#callThrough(call, self);
    if (call.isNew && (name === "Array" || (name === "Object" && given.length === 0))) {
      const made = heap.make("object", facts.node);
      for (const argument of given) argument.into(made.elements);
      return void result.add(made);
    }
    result.add(name === "RegExp" ? heap.make("regexp", facts.node) : heap.native);
    const isMoving = name === undefined || MOVES_VALUES.has(name) || CALLS_BACK.has(name) || REFLECTS.has(name);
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
    const bag = heap.union(given, heap.contentsOf(given)).add(heap.native);
    const receiver = heap.graph.cell();
    // `Object` in `Object.keys(x)` is no input.
    self?.each(
      (value) =>
        (value.kind !== "built-in" || name === undefined || /^(push|unshift|splice|fill|__)/.test(name)) &&
        receiver.add(value),
    );
    receiver.each((value) => value.elements.into(bag));
    const made = heap.make("object", facts.node);
    made.prototypes.add(heap.native);
    bag.into(made.elements).into(result);
    receiver.into(result.add(made));

    const markChange = (target: Cell | undefined): void =>
      target?.each(({ kind }) => (facts.changesBuiltIn ||= kind === "built-in"));
    if (name === undefined || /^(push|unshift|splice|fill|set|add)$/.test(name)) {
      heap.write(receiver, NUMBER, given);
      if (name !== undefined) markChange(receiver);
    }
    if (name !== undefined && REFLECTS.has(name)) {
      receiver.into(bag);
      if (RESHAPES.has(name)) markChange(name.startsWith("__") ? self : args[0]);
      if (name === "getPrototypeOf") result.add(heap.builtIn);
      bag.into(made.unnamed);
      bag.each((value) => this.#reflect(value, bag));
    } else if (name === undefined || CALLS_BACK.has(name)) this.#callBack(facts, name, given, args, receiver, bag);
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

  #reflect(value: Value, bag: Cell): void {
    if (value.isPrimitive || value.kind === "native") return;
    bag.into(value.unnamed);
    if (value.kind === "built-in") return;
    value.contents.into(bag);
    value.prototypes.into(bag);
    if (value.frame) this.handOver(value.frame, bag);
  }

  /** Lets code that we cannot see call a function with anything in `bag`. */
  handOver(frame: Frame, bag: Cell): void {
    const { parameters, all, self, result } = this.#heap.cellsOf(frame);
    for (const cell of [...parameters, all]) bag.into(cell);
    bag.each((value) => value.isPrimitive || self.add(value));
    if (frame.usesThis) this.coercingThis.add(frame);
    result.into(bag);
  }
}
