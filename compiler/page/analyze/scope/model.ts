import type * as t from "@babel/types";
import type { Library } from "../../libraries.ts";
import { type CallNode, type FunctionNode, isForEach, type MemberNode } from "../../parse/ast.ts";
import type { Script } from "../../parse/script.ts";
import type { Write } from "../../place/write.ts";
import type { Span } from "../../../diagnostics/source-file.ts";
import type { CodeCall } from "./code-shape.ts";

/** One parsed script: the page, a file that it executes, or a string that it gives to `eval` or `Function`. */
export interface Unit {
  kind: "page" | "file" | "eval" | "function";
  script: Script;
  program: t.Program;
  comments: readonly t.Comment[];
}

/** The name of the file that a unit starts from, whatever it includes first. */
export function fileOf(unit: Unit): string {
  return unit.script.pieces[0].span.file.name;
}

/** A function, or the top level of a unit. */
export interface Frame {
  node: FunctionNode | t.Program;
  unit: Unit;
  parent: Frame | undefined;
  /** Holds its parameters and its `var`s. Of a unit other than the page, only its `let`s. */
  scope: Scope;
  isStrict: boolean;
  /** Set on the frame that provides `this`, so never on an arrow function or an eval. */
  usesThis: boolean;
  returns: t.ReturnStatement[];
  /** What a file or an eval declares when it runs, in a scope that is not its own. */
  lateDeclarations: Reference[];
}

export interface Scope {
  /** `eval-vars` is an object, like that of a `with`, for the variables that an eval adds to a function. */
  kind: "global" | "function" | "block" | "with" | "eval-vars";
  node: t.Node;
  parent: Scope | undefined;
  bindings: Map<string, Binding>;
}

/** Where a `var` in this scope lives. */
export function variableScopeOf(scope: Scope): Scope {
  return scope.kind === "function" || scope.kind === "global" ? scope : variableScopeOf(scope.parent!);
}

export interface Binding {
  name: string;
  /** `free` is a global that the page does not declare. `own-name` is that of a function expression. */
  kind: "var" | "parameter" | "lexical" | "own-name" | "arguments" | "free";
  scope: Scope;
  /** Where a `let`, `const` or class is declared. */
  id: t.Identifier | undefined;
  /** Where a `var` is. */
  declarators: t.VariableDeclarator[];
  /** The function that it holds on entry to its scope: the last declared. */
  hoisted: t.FunctionDeclaration | t.FunctionExpression | undefined;
  references: Reference[];
  isWritten: boolean;
  /** An eval may compute its name. */
  isReachedByName: boolean;
  /** A global that a library or the global object can assign. It is kept as a property. */
  isShared?: boolean;
  /** A library's function that nothing assigns. The rest of the page may call it. */
  isExported?: boolean;
  /** Set if an earlier library holds this global. */
  imported?: Export;
}

/** A global that a library holds, as the rest of the page sees it. */
export interface Export {
  library: Library;
  /** A function that nothing assigns; else a variable. */
  isFunction: boolean;
  holdsGlobal: boolean;
  /** Called with no `this`, it reaches globals by computed names. */
  indexesThis: boolean;
}

export type Access = "read" | "write" | "update" | "typeof" | "delete";

export interface Reference {
  /** An identifier; or `f.arguments` inside `f`; or the declaration, where a function is assigned to its name. */
  node: t.Node;
  binding: Binding;
  access: Access;
  frame: Frame;
  /** The objects that are asked for the name first, innermost first. */
  withs: Scope[];
}

/** A name with a hole in it, as in `eval("total" + i)`. */
export interface ComputedName {
  node: t.Identifier;
  scope: Scope;
  frame: Frame;
  /** Where to look, innermost first, before the global object: a `with`, or the variables whose names fit. */
  layers: (Scope | Binding[])[];
}

/** Who declares what and who uses it, over all the units of a page. */
export class Scopes {
  readonly parents = new Map<t.Node, t.Node>();
  readonly frames = new Map<t.Node, Frame>();
  /** The scope that a node opens. */
  readonly opened = new Map<t.Node, Scope>();
  readonly references = new Map<t.Node, Reference>();
  /** Identifiers that declare and do not assign, such as parameters. */
  readonly declared = new Map<t.Node, Binding>();
  readonly bindings: Binding[] = [];
  /** Each call with its frame, callers' arguments first. */
  readonly calls = new Map<CallNode, Frame>();
  /** Each use of a property. */
  readonly members: MemberNode[] = [];
  /** Each member of an object literal, a pattern or a class. */
  readonly properties: t.Node[] = [];
  /** What each `for...in` lists, and what each `in` asks. */
  readonly listed: t.Node[] = [];
  readonly computedNames = new Map<t.Node, ComputedName>();
  readonly codeCalls = new Map<t.Node, CodeCall>();
  /** The files that each `atp.execute` may run, and all of them by name. */
  readonly executeCalls = new Map<t.Node, Frame[]>();
  readonly executed = new Map<string, Frame>();
  readonly writes = new Map<t.Node, Write[]>();
  /** The statement that stands for each library, with its place among them. */
  loads: ReadonlyMap<t.Node, number> = new Map();
  /** Every constant property name, and every string short enough to be one. */
  readonly keys = new Set<string>();
  /** The words of those strings, and of longer ones that may be lists of names. */
  readonly strings = new Set<string>();
  /** A place for each of these that occurs. `async` is a function that the page itself marks so, and `function pattern` a regular expression for a function's text. */
  readonly syntax = new Map<
    | "async"
    | "function pattern"
    | "indirect callee"
    | "BigIntLiteral"
    | "ClassBody"
    | "TaggedTemplateExpression"
    | "TryStatement"
    | "YieldExpression",
    t.Node
  >();
  /** Set when the script names the global object, or computes a variable's name. */
  namesGlobalObject = false;
  top!: Frame;

  frameOf(node: t.Node): Frame {
    for (let at: t.Node | undefined = node; at; at = this.parents.get(at))
      if (this.frames.has(at)) return this.frames.get(at)!;
    throw new Error(`a ${node.type} was never visited`);
  }

  spanOf(node: t.Node): Span {
    return this.frameOf(node).unit.script.spanOf(node.start!, node.end!);
  }

  /** The frame whose `this` and `arguments` a frame sees. */
  hostOf(frame: Frame): Frame {
    const isTransparent =
      frame.node.type === "ArrowFunctionExpression" || (frame.node.type === "Program" && frame.unit.kind === "eval");
    return isTransparent ? this.hostOf(frame.parent!) : frame;
  }

  /** The name, if the node reads a global that the page neither declares nor assigns, and no `with` is in the way. */
  freeName(node: t.Node): string | undefined {
    const reference = this.references.get(node);
    const binding = reference?.withs.length === 0 ? reference.binding : undefined;
    return binding?.kind === "free" && !binding.isWritten ? binding.name : undefined;
  }

  /** Whether the node is what a call calls. */
  isCallee(node: t.Node): boolean {
    const parent = this.parents.get(node)!;
    return (parent.type === "CallExpression" || parent.type === "OptionalCallExpression") && parent.callee === node;
  }

  /** Whether a for-in or for-of assigns the declared variable on each turn. */
  isLoopVariable(declarator: t.VariableDeclarator): boolean {
    const declaration = this.parents.get(declarator)!;
    const loop = this.parents.get(declaration)!;
    return isForEach(loop) && loop.left === declaration;
  }

  /** What is done with a variable or property where it stands. */
  accessOf(node: t.Node): Access {
    const parent = this.parents.get(node)!;
    switch (parent.type) {
      case "AssignmentExpression":
        return parent.left !== node ? "read" : parent.operator === "=" ? "write" : "update";
      case "UpdateExpression":
        return "update";
      case "UnaryExpression":
        return parent.operator === "typeof" || parent.operator === "delete" ? parent.operator : "read";
      case "ForInStatement":
      case "ForOfStatement":
      case "AssignmentPattern":
        return parent.left === node ? "write" : "read";
      case "VariableDeclarator":
        return parent.id === node ? "write" : "read";
      case "ObjectProperty":
        return parent.value === node && this.parents.get(parent)!.type === "ObjectPattern" ? "write" : "read";
      case "ArrayPattern":
      case "RestElement":
        return "write";
      default:
        return "read";
    }
  }
}
