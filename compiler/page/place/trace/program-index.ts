import type * as t from "@babel/types";
import { Notes } from "../../notes.ts";
import {
  boundNames,
  type CallNode,
  childrenOf,
  type FunctionNode,
  isCall,
  isForEach,
  isFunction,
  isMember,
  keyOf,
} from "../../parse/ast.ts";

/** Something that gives a variable, or a member of it, a value. */
export interface Store {
  node: t.Node;
  /** Undefined where it cannot be told, as for the key of a `for...in`. */
  value: t.Node | undefined;
  /** `s += value`, or `s = s + value`, whose `value` is then the whole sum. */
  isAppend: boolean;
  /** The member that is stored; `*` for any. */
  key?: string;
  within: FunctionNode | undefined;
}

export interface Variable {
  /** Undefined for a global. */
  owner: FunctionNode | undefined;
  /** Its position among the owner's parameters, or -1. */
  parameter: number;
  stores: Store[];
  reads: t.Identifier[];
  /** The functions that assign to it; undefined stands for the page itself. */
  changers: Set<FunctionNode | undefined>;
}

/** What one program says of its names, whichever page it is part of. */
export interface ProgramIndex {
  parents: Map<t.Node, t.Node>;
  locals: Map<t.Node, Variable>;
  globals: Map<string, Variable>;
  /** What is stored under each name of a property, and may be a function. */
  methods: Map<string, t.Node[]>;
  /** By the last name of the callee. */
  calls: Map<string, CallNode[]>;
  returns: Map<FunctionNode, t.Node[]>;
  /** Functions that look for `<` themselves, as one that strips tags does. */
  tagReaders: Set<FunctionNode>;
}

interface Scope {
  node: FunctionNode;
  names: Map<string, Variable>;
  outer: Scope | undefined;
}

/** A library is shared by many pages, and read once. */
const indexes = new Notes<t.Program, ProgramIndex>();

export function indexOf(program: t.Program): ProgramIndex {
  if (!indexes.has(program)) indexes.set(program, buildIndex(program));
  return indexes.get(program)!;
}

export function addTo<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}

export function calledName({ callee }: CallNode): string | undefined {
  return callee.type === "Identifier" ? callee.name : keyOf(callee);
}

/** The operands that a store adds. */
export function appended({ node, value }: Store): t.Node[] {
  if (node.type === "AssignmentExpression" && node.operator !== "=") return [value!];
  const parts: t.Node[] = [];
  for (let sum = value!; sum.type === "BinaryExpression" && sum.operator === "+"; sum = sum.left)
    parts.unshift(sum.right);
  return parts;
}

function buildIndex(program: t.Program): ProgramIndex {
  const index: ProgramIndex = {
    parents: new Map(),
    locals: new Map(),
    globals: new Map(),
    methods: new Map(),
    calls: new Map(),
    returns: new Map(),
    tagReaders: new Set(),
  };
  const targets = new Set<t.Node>();
  let scope: Scope | undefined;

  function resolve(id: t.Identifier): Variable {
    for (let at = scope; at; at = at.outer) {
      const local = at.names.get(id.name);
      if (local) return (index.locals.set(id, local), local);
    }
    if (!index.globals.has(id.name)) index.globals.set(id.name, newVariable(undefined));
    return index.globals.get(id.name)!;
  }

  function store(node: t.Node, target: t.Node, value: t.Node | undefined, isAppend = false): void {
    const within = scope?.node;
    if (isMember(target)) {
      const key = keyOf(target);
      if (key && value && mayBeFunction(value)) addTo(index.methods, key, value);
      if (target.object.type === "Identifier")
        resolve(target.object).stores.push({ node, value, isAppend, key: key ?? "*", within });
    }
    for (const id of boundNames(target)) {
      targets.add(id);
      resolve(id).changers.add(within);
      resolve(id).stores.push({ node, value: id === target ? value : undefined, isAppend, within });
    }
  }

  function noteCall(call: CallNode): void {
    const name = calledName(call);
    if (name) addTo(index.calls, name, call);
    const [first] = call.arguments;
    if (scope && name === "indexOf" && first?.type === "StringLiteral" && first.value === "<")
      index.tagReaders.add(scope.node);
    const list = isMember(call.callee) && (name === "push" || name === "unshift") ? call.callee.object : undefined;
    if (list?.type !== "Identifier") return;
    for (const value of call.arguments)
      resolve(list).stores.push({ node: call, value, isAppend: false, key: "*", within: scope?.node });
  }

  function note(node: t.Node): void {
    if (node.type === "Identifier") {
      if (!targets.has(node)) resolve(node).reads.push(node);
    } else if (node.type === "VariableDeclarator") {
      if (node.init) store(node, node.id, node.init);
      else targets.add(node.id);
    } else if (node.type === "AssignmentExpression") {
      const { operator, left, right } = node;
      if (/^(\+|\|\||&&|\?\?)?=$/.test(operator)) store(node, left, right, operator !== "=" || addsTo(left, right));
      else if (left.type === "Identifier") resolve(left).changers.add(scope?.node);
    } else if (node.type === "UpdateExpression") {
      if (node.argument.type === "Identifier") resolve(node.argument).changers.add(scope?.node);
    } else if (isForEach(node)) {
      store(node, node.left.type === "VariableDeclaration" ? node.left.declarations[0].id : node.left, undefined);
    } else if (node.type === "AssignmentPattern") store(node, node.left, node.right);
    else if (node.type === "CatchClause" && node.param) store(node, node.param, undefined);
    else if (node.type === "FunctionDeclaration" && node.id) store(node, node.id, node);
    else if (node.type === "ReturnStatement" && node.argument && scope) addTo(index.returns, scope.node, node.argument);
    else if (isCall(node)) noteCall(node);
    else if ("key" in node) {
      const [key, value] = [keyOf(node), node.type === "ObjectProperty" ? node.value : node];
      if (key && mayBeFunction(value)) addTo(index.methods, key, value);
    }
  }

  function visit(node: t.Node): void {
    note(node);
    const outer = scope;
    if (isFunction(node)) {
      scope = { node, names: declaredIn(node), outer };
      for (const id of node.params.flatMap(boundNames)) {
        targets.add(id);
        resolve(id);
      }
      if (node.body.type !== "BlockStatement") addTo(index.returns, node, node.body);
    }
    for (const child of childrenOf(node)) {
      index.parents.set(child, node);
      visit(child);
    }
    scope = outer;
  }

  visit(program);
  return index;
}

function newVariable(owner: FunctionNode | undefined, parameter = -1): Variable {
  return { owner, parameter, stores: [], reads: [], changers: new Set() };
}

function mayBeFunction(node: t.Node): boolean {
  return isFunction(node) || node.type === "Identifier";
}

function addsTo(target: t.Node, sum: t.Node): boolean {
  let first = sum;
  while (first.type === "BinaryExpression" && first.operator === "+") first = first.left;
  return first !== sum && first.type === "Identifier" && target.type === "Identifier" && first.name === target.name;
}

/** Names of a block count as the function's: that can only add to what a variable may hold. */
function declaredIn(owner: FunctionNode): Map<string, Variable> {
  const names = new Map<string, Variable>();
  const declare = (target: t.Node, parameter?: number): void => {
    for (const { name } of boundNames(target)) if (!names.has(name)) names.set(name, newVariable(owner, parameter));
  };
  const visit = (node: t.Node): void => {
    if (node.type === "VariableDeclarator" || node.type === "FunctionDeclaration") declare(node.id!);
    else if (!node.type.endsWith("Expression")) childrenOf(node).forEach(visit);
  };
  owner.params.forEach(declare);
  visit(owner.body);
  return names;
}
