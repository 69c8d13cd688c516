import type * as t from "@babel/types";
import { hoistsOutOfSwitch } from "../analyze/functions.ts";
import { isAssignable } from "../analyze/types/declared.ts";
import { isMade } from "../analyze/types/made.ts";
import { isPrimitive } from "../analyze/types/type.ts";
import { childrenOf } from "../parse/ast.ts";
import { formatPosition } from "../../diagnostics/source-file.ts";
import { assignable, cast, condition, loosen } from "./casts.ts";
import { braces, type Code, call, joined, LINE, quote } from "./code.ts";
import { completionName, isInEval } from "./code-calls.ts";
import { emitDeclaration, emitFunctionDeclaration, emitScopeEntry, emitSwitchFunctions } from "./declarations.ts";
import type { Emitter } from "./emitter.ts";
import { isReserved } from "./names.ts";
import { isComparedAgain } from "./narrowing.ts";
import { emitPrint } from "./prints.ts";
import { objectOf } from "./references.ts";
import { loadName } from "./set-up.ts";
import { commentsBetween, emitStatements } from "./statement-list.ts";
import { awaited, emitResult, isMadeEager } from "./waiting.ts";
import { emitWrites } from "./writes.ts";

/** One or more lines, for a list of statements. Undefined if nothing is left of it. */
export function emitStatement(e: Emitter, node: t.Node): Code | undefined {
  const code = emitBare(e, node);
  const resetsCompletion =
    isInEval(e, node) && /^(If|For|ForIn|ForOf|While|DoWhile|Switch|Try|With)Statement$/.test(node.type);
  return resetsCompletion && e.parentOf(node).type !== "LabeledStatement"
    ? [`${completionName(e)} = undefined;`, LINE, code!]
    : code;
}

function emitBare(e: Emitter, node: t.Node): Code | undefined {
  const writes = e.scopes.writes.get(node);
  if (writes) return writes.length > 0 ? joined(emitWrites(e, writes), LINE) : undefined;
  const loaded = e.scopes.loads.get(node);
  if (loaded !== undefined) return [awaited(e, node, [e.mark(node), `${loadName(e, loaded)}.run()`]), ";"];
  switch (node.type) {
    case "ExpressionStatement":
      if (isInEval(e, node)) return [`${completionName(e)} = (`, e.emit(node.expression), ");"];
      return emitPrint(e, node) ?? terminated(e, node, e.splice(node));
    case "VariableDeclaration": {
      const code = emitDeclaration(e, node);
      return code && [code, ";"];
    }
    case "FunctionDeclaration":
      return emitFunctionDeclaration(e, node);
    case "BlockStatement":
      return emitBody(e, node);
    case "ReturnStatement":
      if (isMadeEager(e, e.frame))
        return [e.mark(node), emitResult(e, e.frame, node.argument ? e.argument(node.argument) : "undefined")];
      return terminated(
        e,
        node,
        e.splice(node, (value) => assignable(e, value, e.types.ofResult(e.frame))),
      );
    case "ThrowStatement":
      return emitThrow(e, node);
    case "BreakStatement":
    case "ContinueStatement":
      return [
        e.mark(node),
        node.type === "BreakStatement" ? "break" : "continue",
        node.label ? ` ${labelName(e, node.label)};` : ";",
      ];
    case "LabeledStatement":
      if (node.body.type === "FunctionDeclaration") return emitStatement(e, node.body);
      return [
        e.mark(node),
        `${labelName(e, node.label)}: `,
        /^(For|While|DoWhile|Labeled)/.test(node.body.type) ? emitStatement(e, node.body)! : emitBody(e, node.body),
      ];
    case "IfStatement":
      return emitIf(e, node);
    case "WhileStatement":
    case "DoWhileStatement":
    case "ForStatement":
    case "ForInStatement":
    case "ForOfStatement":
      return emitLoop(e, node);
    case "WithStatement": {
      const object = call(e.runtime("withObject"), e.argument(node.object));
      const value = e.facts.world.has("matches") ? call(`${e.local("calls")}.view`, object) : object;
      const opening = [`const ${objectOf(e, e.scopes.opened.get(node)!)} = `, e.mark(node), value, ";"];
      // What the body declares must not hide a name in the object's expression.
      return e.scopes.opened.has(node.body)
        ? braces([opening, emitBody(e, node.body)])
        : emitBody(e, node.body, [opening]);
    }
    case "SwitchStatement":
      return emitSwitch(e, node);
    case "TryStatement":
      return e.splice(node, (part) =>
        part === node.block
          ? emitBody(e, part)
          : part.type === "CatchClause"
            ? emitCatch(e, part)
            : emitFinally(e, part),
      );
    case "DebuggerStatement":
      return "debugger;";
    case "EmptyStatement":
      return undefined;
    default:
      return e.emit(node);
  }
}

/** What we put at the start of the next statement could otherwise continue this one. */
function terminated(e: Emitter, node: t.Node, code: Code): Code {
  return e.source(node.end! - 1, node.end!) === ";" ? code : [code, ";"];
}

function labelName(e: Emitter, { name }: t.Identifier): string {
  return isReserved(name) ? e.names.own(`label ${name}`, `${name}_`) : name;
}

/** A statement as a block, with `opening` ahead of its own lines. */
function emitBody(e: Emitter, node: t.Node, opening: Code[] = []): Code {
  if (node.type !== "BlockStatement" || e.scopes.writes.has(node)) {
    const code = emitStatement(e, node);
    return braces(code === undefined ? opening : [...opening, code]);
  }
  const lines = emitStatements(e, node.body, node.start!, node.end!);
  return braces([...opening, ...emitScopeEntry(e, e.scopes.opened.get(node)), ...lines]);
}

function emitIf(e: Emitter, node: t.IfStatement): Code {
  const { test, consequent, alternate } = node;
  const emitPart = (part: t.Node): Code => (part === test ? condition(e, part) : emitBranch(e, node, part));
  if (hasCommentsBetween(e, node)) return e.splice(node, emitPart);
  return [
    e.mark(node),
    "if (",
    emitPart(test),
    ") ",
    emitPart(consequent),
    alternate ? [" else ", emitPart(alternate)] : "",
  ];
}

/** Such a statement keeps the author's layout. Any other gets its braces where TypeScript's readers expect them. */
function hasCommentsBetween(e: Emitter, node: t.Node): boolean {
  const children = childrenOf(node);
  return children.some(
    (child, i) => commentsBetween(e, i === 0 ? node.start! : children[i - 1].end!, child.start!).length > 0,
  );
}

function emitLoop(e: Emitter, node: t.Loop): Code {
  const emitPart = (part: t.Node): Code => emitLoopPart(e, node, part);
  if (node.type === "DoWhileStatement") return terminated(e, node, e.splice(node, emitPart));
  if (hasCommentsBetween(e, node)) return e.splice(node, emitPart);
  const headEnd = node.start! + e.source(node.start!, node.body.start!).trimEnd().length;
  return [e.splice(node, emitPart, headEnd), " ", emitPart(node.body)];
}

function emitBranch(e: Emitter, owner: t.IfStatement, branch: t.Node): Code {
  const isSimple =
    /^(Return|Throw|Break|Continue)Statement$/.test(branch.type) ||
    (branch === owner.alternate && branch.type === "IfStatement" && !isInEval(e, branch));
  return isSimple ? emitStatement(e, branch)! : emitBody(e, branch);
}

function emitLoopPart(e: Emitter, loop: t.Loop, part: t.Node): Code {
  if (part === loop.body) return emitBody(e, part, [[e.mark(loop), `${e.local("page")}.tick();`]]);
  if (part.type === "VariableDeclaration") return emitDeclaration(e, part) ?? "";
  if ("test" in loop && part === loop.test) return condition(e, part);
  if (!("right" in loop) || part !== loop.right) return e.emit(part);
  const [first] = loop.left.type === "VariableDeclaration" ? loop.left.declarations : [];
  const isListed = loop.type === "ForInStatement" && e.facts.world.changesBuiltIns;
  const source = isListed ? call(`${e.realm}.listing`, e.argument(part)) : emitSource(e, loop, part);
  return first?.init ? ["(", e.emit(first.id), " = ", e.argument(first.init), ", ", source, ")"] : source;
}

/** What a `for...in` or `for...of` goes through. */
function emitSource(e: Emitter, loop: t.ForXStatement, node: t.Node): Code {
  const type = e.typeOf(node);
  if (!isMade(type)) return loosen(e, node);
  if (loop.type === "ForInStatement") return type.kind === "object" ? e.emit(node) : cast(e, node);
  const target = loop.left.type === "VariableDeclaration" ? loop.left.declarations[0].id : loop.left;
  const fits =
    target.type === "Identifier" &&
    e.scopes.references.has(target) &&
    isAssignable(type.slot("T").settled, e.typeOf(target));
  return type.kind === "Array" && fits ? e.emit(node) : cast(e, node);
}

function emitSwitch(e: Emitter, node: t.SwitchStatement): Code {
  const { discriminant, cases } = node;
  const type = e.typeOf(discriminant);
  const agrees =
    isPrimitive(type) &&
    type !== "boolean" &&
    /^(Identifier|(Call|Member|Binary)Expression)$/.test(discriminant.type) &&
    !isComparedAgain(e, discriminant) &&
    cases.every(({ test }) => !test || e.typeOf(test) === type);
  const subject = type === "dynamic" || agrees ? e.emit(discriminant) : cast(e, discriminant);
  const emitCase = (_: Emitter, clause: t.Node): Code => {
    const { test, consequent } = clause as t.SwitchCase;
    const lines = emitStatements(e, consequent, test?.end ?? clause.start!, clause.end!);
    return [e.mark(clause), test ? ["case ", e.emit(test)] : "default", { kind: "block", lines, open: ":", close: "" }];
  };
  const code = [
    e.mark(node),
    "switch (",
    subject,
    ") ",
    braces(emitStatements(e, cases, discriminant.end!, node.end!, emitCase)),
  ];
  const scope = e.scopes.opened.get(node);
  return scope && hoistsOutOfSwitch(scope) ? braces([...emitSwitchFunctions(e, scope), code]) : code;
}

function stayEnded(e: Emitter): string {
  return `${e.local("page")}.stayEnded();`;
}

/** An eval's value does not come from a `finally` that runs to its end. */
function emitFinally(e: Emitter, block: t.Node): Code {
  if (!isInEval(e, block)) return emitBody(e, block, [stayEnded(e)]);
  const [result, kept] = [completionName(e), e.names.fresh("kept")];
  const opening = [stayEnded(e), `const ${kept}: ${e.dynamic} = ${result};`, `${result} = undefined;`];
  return braces([...opening, emitBody(e, block), `${result} = ${kept};`]);
}

function emitCatch(e: Emitter, node: t.CatchClause): Code {
  const opening = isInEval(e, node) ? [stayEnded(e), `${completionName(e)} = undefined;`] : [stayEnded(e)];
  return e.splice(node, (part) => (part === node.body ? emitBody(e, part, opening) : [e.emit(part), `: ${e.dynamic}`]));
}

function emitThrow(e: Emitter, node: t.ThrowStatement): Code {
  const { argument } = node;
  const hasStack =
    argument.type === "NewExpression" && /Error$|^ATPException$/.test(e.scopes.freeName(argument.callee) ?? "");
  const noted = (): Code =>
    call(`${e.local("page")}.thrown`, e.argument(argument), quote(formatPosition(e.mark(node).span)));
  return terminated(e, node, e.splice(node, hasStack ? e.emit : noted));
}
