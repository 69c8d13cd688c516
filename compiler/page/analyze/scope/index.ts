import type * as t from "@babel/types";
import { Report } from "../../../diagnostics/diagnostic.ts";
import {
  boundNames,
  type CallNode,
  childrenOf,
  constantString,
  type FunctionNode,
  isFunction,
  isMember,
  keyOf,
  type MemberNode,
  shapeOf,
} from "../../parse/ast.ts";
import type { ParsedFile } from "../../parse/index.ts";
import { hasHole, readCodeShape, refuse, reportCodeShape } from "./code-shape.ts";
import { Declarer } from "./declarer.ts";
import { evalDeclaresIn, findClash, findLayers } from "./eval-names.ts";
import { findTargets, readTarget, type Surroundings } from "./execute-targets.ts";
import { declaresStrict, findHoisted, functionsOf, statementsOf } from "./hoist.ts";
import {
  type Access,
  type Binding,
  type Frame,
  type Reference,
  type Scope,
  Scopes,
  type Unit,
  variableScopeOf,
} from "./model.ts";

const NAME_LIST = /^[\w$ ,|]+$/;

/**
 * Resolves every name in a page, and in the files and strings that it runs.
 * A function of an include is entered only once something names it, or if `isNeeded`; the rest get no frame.
 */
export function resolveScopes(around: Surroundings, isNeeded: (name: string) => boolean): Scopes {
  return new Resolver(around, isNeeded).resolve();
}

class Resolver {
  readonly #scopes = new Scopes();
  readonly #declarer = new Declarer(this.#scopes);
  readonly #around: Surroundings;
  readonly #isNeeded: (name: string) => boolean;
  /** Functions that nothing has named yet, and those that something has. */
  readonly #dormant = new Map<Binding, t.FunctionDeclaration>();
  readonly #woken = new Set<t.FunctionDeclaration>();
  #scope!: Scope;
  #frame!: Frame;

  constructor(around: Surroundings, isNeeded: (name: string) => boolean) {
    this.#around = around;
    this.#isNeeded = isNeeded;
  }

  resolve(): Scopes {
    const { page } = this.#around;
    const scopes = this.#scopes;
    page.writes.forEach((writes, node) => scopes.writes.set(node, writes));
    scopes.loads = page.loads;
    this.#scope = this.#open("global", page.program);
    this.#frame = scopes.top = this.#newFrame(page.program, unitOf("page", page), page.program);
    this.#declarer.body(this.#frame, page.program.body);
    for (const binding of this.#scope.bindings.values()) {
      const node = binding.hoisted;
      const isIncluded = node?.type === "FunctionDeclaration" && page.script.spanOf(node.start!).file !== page.file;
      if (isIncluded && !this.#isNeeded(binding.name)) this.#dormant.set(binding, node);
    }
    this.#visitChildren(page.program);
    for (const node of this.#woken) this.#visitFunction(node);
    for (const name of scopes.computedNames.values()) findLayers(name);
    // A `with` object is taken not to have a property named atp, unless the page mentions one.
    for (const name of ["atp", "undefined"]) {
      if (!scopes.keys.has(name))
        for (const reference of scopes.top.scope.bindings.get(name)?.references ?? []) reference.withs = [];
    }
    return scopes;
  }

  #open(kind: Scope["kind"], node: t.Node, parent: Scope = this.#scope): Scope {
    const scope: Scope = { kind, node, parent, bindings: new Map() };
    this.#scopes.opened.set(node, scope);
    return scope;
  }

  #within(scope: Scope, frame: Frame, run: () => void): void {
    const outerScope = this.#scope;
    const outerFrame = this.#frame;
    this.#scope = scope;
    this.#frame = frame;
    run();
    this.#scope = outerScope;
    this.#frame = outerFrame;
  }

  #newFrame(node: Frame["node"], unit: Unit, body: t.Node, scope: Scope = this.#scope): Frame {
    const parent = this.#frame as Frame | undefined;
    const inherits = node.type !== "Program" || unit.kind === "eval";
    const isStrict = declaresStrict(body) || (inherits && parent!.isStrict) || this.#isInClass(node);
    const frame: Frame = { node, unit, parent, scope, isStrict, usesThis: false, returns: [], lateDeclarations: [] };
    this.#scopes.frames.set(node, frame);
    return frame;
  }

  #isInClass(node: t.Node): boolean {
    return (
      this.#scopes.syntax.has("ClassBody") &&
      node.type !== "Program" &&
      (node.type === "ClassBody" || this.#isInClass(this.#scopes.parents.get(node)!))
    );
  }

  /** A file or an eval declares in the scope that runs it, and only once it runs. */
  #declareLate(body: readonly t.Statement[]): void {
    const { vars, functions, blockFunctions } = findHoisted(body);
    this.#declarer.lexicals(this.#scope, body);
    for (const node of [...functions, ...blockFunctions]) this.#declarer.publishing.add(node);
    const ids = [
      ...vars.flatMap(({ id }) => boundNames(id)),
      ...[...functions, ...blockFunctions].map(({ id }) => id!),
    ];
    for (const id of ids) {
      if (hasHole(id.name)) continue;
      const reference = this.#lookUp(id, id.name, "write", variableScopeOf(this.#scope));
      this.#frame.lateDeclarations.push(reference);
    }
  }

  #visitChildren(node: t.Node): void {
    for (const child of childrenOf(node)) this.#visit(child, node);
  }

  #visit(node: t.Node, parent: t.Node): void {
    const scopes = this.#scopes;
    scopes.parents.set(node, parent);
    switch (node.type) {
      case "Identifier":
        return this.#visitIdentifier(node);
      case "MemberExpression":
      case "OptionalMemberExpression":
        return this.#visitMember(node);
      case "CallExpression":
      case "NewExpression":
      case "OptionalCallExpression":
        return this.#visitCall(node);
      case "StringLiteral":
        if (NAME_LIST.test(node.value)) for (const word of node.value.split(/[ ,|]+/)) scopes.strings.add(word);
        return this.#noteKey(node.value);
      case "RegExpLiteral":
        if (/function(?!\||\)|$)/.test(node.pattern)) scopes.syntax.set("function pattern", node);
        return;
      case "FunctionDeclaration":
        return this.#visitDeclaration(node, parent);
      case "BlockStatement":
      case "ForStatement":
      case "ForInStatement":
      case "ForOfStatement":
      case "SwitchStatement":
      case "StaticBlock":
        return this.#visitStatements(node);
      case "BigIntLiteral":
      case "ClassBody":
      case "TaggedTemplateExpression":
      case "TryStatement":
      case "YieldExpression":
        scopes.syntax.set(node.type, node);
        break;
      case "Super":
      case "ThisExpression": {
        const host = scopes.hostOf(this.#frame);
        host.usesThis = true;
        scopes.namesGlobalObject ||= host.node.type === "Program" && !this.#isInClass(node);
        return;
      }
      case "ReturnStatement":
        this.#frame.returns.push(node);
        break;
      case "WithStatement":
        this.#visit(node.object, node);
        return this.#within(this.#open("with", node), this.#frame, () => this.#visit(node.body, node));
      case "CatchClause":
      case "ClassExpression": {
        const target = node.type === "CatchClause" ? node.param : node.id;
        return this.#within(this.#open("block", node), this.#frame, () => {
          for (const id of target ? boundNames(target) : []) this.#declarer.lexical(this.#scope, id);
          this.#visitChildren(node);
        });
      }
    }
    if ("key" in node) {
      scopes.properties.push(node);
      this.#noteKey(keyOf(node));
    } else if (node.type === "BinaryExpression" && node.operator === "in") scopes.listed.push(node.right);
    if (isFunction(node)) this.#visitFunction(node);
    else this.#visitChildren(node);
  }

  #noteKey(key: string | undefined): void {
    if (key !== undefined && key.length < 40) this.#scopes.keys.add(key);
  }

  #visitMember(node: MemberNode): void {
    const key = keyOf(node);
    this.#noteKey(key);
    if (key === "arguments" && node.type === "MemberExpression" && this.#namesOwnFunction(node.object))
      return this.#refer(node, "arguments", "read");
    if (key === "callee" && (node.object as t.Identifier).name !== "arguments")
      this.#scopes.syntax.set("indirect callee", node);
    this.#scopes.members.push(node);
    this.#visitChildren(node);
  }

  #visitStatements(node: t.Node): void {
    if (node.type === "ForInStatement") this.#scopes.listed.push(node.right);
    const statements = statementsOf(node);
    if (!statements.some(declaresInBlock)) return this.#visitChildren(node);
    if (node.type === "SwitchStatement") this.#visit(node.discriminant, node);
    this.#visitBlock(node, statements, () => {
      if (node.type === "SwitchStatement") for (const clause of node.cases) this.#visit(clause, node);
      else this.#visitChildren(node);
    });
  }

  #visitBlock(node: t.Node, statements: readonly t.Node[], visit: () => void): void {
    this.#within(this.#open("block", node), this.#frame, () => {
      this.#declarer.lexicals(this.#scope, statements);
      this.#declarer.functions(this.#scope, functionsOf(statements), "lexical");
      visit();
    });
  }

  #visitIdentifier(node: t.Identifier): void {
    const scopes = this.#scopes;
    if (scopes.declared.has(node)) return;
    if (hasHole(node.name)) {
      scopes.computedNames.set(node, { node, scope: this.#scope, frame: this.#frame, layers: [] });
      scopes.namesGlobalObject = true;
      return;
    }
    const parent = scopes.parents.get(node)!;
    const isBare = parent.type === "VariableDeclarator" && !parent.init && !scopes.isLoopVariable(parent);
    if (!isBare) return this.#refer(node, node.name, scopes.accessOf(node));
    const binding = variableScopeOf(this.#scope).bindings.get(node.name);
    if (binding) scopes.declared.set(node, binding);
  }

  #refer(node: t.Node, name: string, access: Access, from: Scope = this.#scope): void {
    const reference = this.#lookUp(node, name, access, from);
    reference.binding.references.push(reference);
    this.#scopes.references.set(node, reference);
  }

  #lookUp(node: t.Node, name: string, access: Access, from: Scope): Reference {
    const withs: Scope[] = [];
    let binding: Binding | undefined;
    for (let scope = from; !(binding = scope.bindings.get(name)); scope = scope.parent!) {
      if (scope.kind === "with" || scope.kind === "eval-vars") withs.push(scope);
      const hasArguments =
        name === "arguments" &&
        scope.kind === "function" &&
        scope.node.type !== "ArrowFunctionExpression" &&
        scope.node.type !== "Program";
      if (hasArguments || scope.kind === "global") {
        binding = this.#declarer.name(scope, name, hasArguments ? "arguments" : "free");
        break;
      }
    }
    binding.isWritten ||= access === "write" || access === "update";
    if (binding.kind === "free" && name === "globalThis") this.#scopes.namesGlobalObject = true;
    const dormant = this.#dormant.get(binding);
    if (dormant && this.#dormant.delete(binding)) this.#woken.add(dormant);
    return { node, binding, access, frame: this.#frame, withs };
  }

  #namesOwnFunction(node: t.Node): boolean {
    const own = this.#scopes.hostOf(this.#frame).node;
    return (
      node.type === "Identifier" &&
      "id" in own &&
      own.id?.name === node.name &&
      !this.#frame.scope.bindings.has(node.name)
    );
  }

  #visitDeclaration(node: t.FunctionDeclaration, parent: t.Node): void {
    const isBareBranch = parent.type === "IfStatement" && this.#scope.node !== node.id;
    // `if (x) function f() {}` means what it would in braces.
    if (isBareBranch) return this.#visitBlock(node.id!, [node], () => this.#visitDeclaration(node, parent));
    const binding = this.#scopes.declared.get(node.id!);
    if (this.#declarer.publishing.has(node)) this.#refer(node, node.id!.name, "write", variableScopeOf(this.#scope));
    const isOverruled = binding !== undefined && binding.hoisted !== node;
    const isWaiting = binding !== undefined && (this.#dormant.has(binding) || this.#woken.has(node));
    if (!isOverruled && !isWaiting) this.#visitFunction(node);
  }

  #visitFunction(node: FunctionNode): void {
    const scopes = this.#scopes;
    if ("computed" in node && node.computed) this.#visit(node.key, node);
    if (node.async) scopes.syntax.set("async", node);
    let parent = this.#scope;
    if (node.type === "FunctionExpression" && node.id) {
      parent = { kind: "block", node: node.id, parent, bindings: new Map() };
      const own = this.#declarer.name(parent, node.id.name, "own-name");
      own.hoisted = node;
      scopes.declared.set(node.id, own);
    }
    if (this.#frame.unit.script.text.includes("eval") && evalDeclaresIn(node))
      parent = { kind: "eval-vars", node, parent, bindings: new Map() };
    const scope: Scope = this.#open("function", node, parent);
    this.#within(scope, this.#newFrame(node, this.#frame.unit, node.body, scope), () => {
      for (const parameter of node.params)
        for (const id of boundNames(parameter))
          scopes.declared.set(id, this.#declarer.name(scope, id.name, "parameter"));
      if (node.body.type === "BlockStatement") this.#declarer.body(this.#frame, node.body.body);
      for (const parameter of node.params) this.#visit(parameter, node);
      if (node.body.type !== "BlockStatement") return this.#visit(node.body, node);
      scopes.parents.set(node.body, node);
      this.#visitChildren(node.body);
    });
  }

  #visitCall(node: CallNode): void {
    const scopes = this.#scopes;
    this.#visitChildren(node);
    scopes.calls.set(node, this.#frame);
    const callee = scopes.references.get(node.callee)?.binding;
    if (callee?.kind === "free" && callee.name === "eval" && node.type === "CallExpression")
      this.#visitCode(node, "eval");
    else if (callee?.kind === "free" && callee.name === "Function") this.#visitCode(node, "function");
    else if (node.arguments.length > 0 && (callee?.name ?? keyOf(node.callee)) === "execute") this.#visitExecute(node);
  }

  #visitCode(call: CallNode, kind: "eval" | "function"): void {
    const scopes = this.#scopes;
    const span = scopes.spanOf(call);
    const shape = readCodeShape(call, kind, span, this.#frame.isStrict);
    const clash = kind === "eval" && shape.unit && findClash(shape.unit, this.#scope);
    const final = clash ? refuse(shape.holes, `${clash} is already declared`, "SyntaxError") : shape;
    reportCodeShape(call, kind, final, span, this.#around.report, scopes.parents);
    const { unit, ...rest } = final;
    if (unit) scopes.parents.set(unit.program, call);
    scopes.codeCalls.set(call, { ...rest, frame: unit && this.#visitUnit(unit) });
  }

  #visitExecute(call: CallNode): void {
    const scopes = this.#scopes;
    const [argument] = call.arguments;
    const isDirect =
      isMember(call.callee) &&
      scopes.references.get(call.callee.object)?.binding === scopes.top.scope.bindings.get("atp") &&
      scopes.references.has(call.callee.object);
    // Through another name for atp it cannot be told from SQL's execute, except by an argument that spells a file.
    if (!isDirect && !/\.(atp|inc|js|html?)$/i.test(String(shapeOf(argument).at(-1)))) return;
    const around = isDirect ? this.#around : { ...this.#around, report: new Report() };
    const frames = findTargets(argument, scopes.spanOf(argument), around).flatMap((name) => {
      const target = scopes.executed.has(name)
        ? undefined
        : readTarget(name, constantString(argument) !== undefined, around);
      if (target) {
        for (const [node, writes] of target.writes) scopes.writes.set(node, writes);
        this.#visitUnit(unitOf("file", target), (frame) => scopes.executed.set(name, frame));
      }
      return scopes.executed.get(name) ?? [];
    });
    if (isDirect) scopes.executeCalls.set(call, frames);
  }

  #visitUnit(unit: Unit, register?: (frame: Frame) => void): Frame {
    const { program } = unit;
    const scope: Scope = {
      kind: "block",
      node: program,
      parent: unit.kind === "eval" ? this.#scope : this.#scopes.top.scope,
      bindings: new Map(),
    };
    const frame = this.#newFrame(program, unit, program, scope);
    if (frame.isStrict && unit.kind === "eval") scope.kind = "function";
    register?.(frame);
    this.#within(scope, frame, () => {
      if (scope.kind === "function") this.#declarer.body(this.#frame, program.body);
      else this.#declareLate(program.body);
      this.#visitChildren(program);
    });
    return frame;
  }
}

function unitOf(kind: Unit["kind"], { script, program, comments }: ParsedFile): Unit {
  return { kind, script, program, comments };
}

function declaresInBlock(node: t.Node): boolean {
  if (node.type === "LabeledStatement") return declaresInBlock(node.body);
  if (node.type === "VariableDeclaration") return node.kind !== "var";
  return node.type === "FunctionDeclaration" || node.type === "ClassDeclaration";
}
