import type * as t from "@babel/types";
import type { Binding, Frame, Reference, Scopes } from "../../../page/analyze/scope/model.ts";
import { type CallNode, isMember, keyOf, type MemberNode } from "../../../page/parse/ast.ts";
import { Assignments, MOST_WRITES } from "./assignments.ts";
import { Calls } from "./calls.ts";
import { concatenate, type Context, doubtBeginnings, PLAIN, type Text, textAt, UNKNOWN, type Value } from "./value.ts";

/** Helpers within helpers. */
const MOST_CALLS = 4;
/** Expressions looked at for one answer, and contexts for one question. What lies beyond is unknown. */
const MOST_STEPS = 2000;
const MOST_CONTEXTS = 5000;
/** Well within the stack, which a thousand lines of `q += ...` would exhaust. */
const MOST_DEPTH = 400;
const NOTHING: Value = { kind: "nothing" };

export function isNew(node: t.Node, name: string): boolean {
  return node.type === "NewExpression" && isMember(node.callee) && keyOf(node.callee) === name;
}

/** Works backwards from an expression to what it may be, through variables, helpers and tables of constants. */
export class Tracer {
  readonly scopes: Scopes;
  readonly calls: Calls;
  readonly #assignments = new Map<Binding, Assignments>();
  readonly #literals = new Map<t.Node, Text>();
  readonly #open = new Set<t.Node>();
  #writtenKeys: Set<string | undefined> | undefined;
  /** The first function whose parameter was needed, and whose call the context did not give. */
  #wanted: Frame | undefined;
  #steps = 0;

  constructor(scopes: Scopes) {
    this.scopes = scopes;
    this.calls = new Calls(scopes);
  }

  /** Asks a question once for each call, or chain of calls, on which its answer depends. */
  inEachContext<T>(ask: (context: Context) => T): T[] {
    const answers: T[] = [];
    const pending: Context[] = [new Map()];
    for (const context of pending) {
      [this.#wanted, this.#steps] = [undefined, 0];
      const answer = ask(context);
      const wanted = this.#wanted as Frame | undefined;
      const callers = wanted && context.size < MOST_CALLS ? this.calls.callersOf(wanted) : [];
      if (callers.length === 0 || pending.length > MOST_CONTEXTS) answers.push(answer);
      else for (const call of callers) pending.push(new Map(context).set(wanted!, call));
    }
    return answers;
  }

  /** Within `inEachContext`. */
  valuesOf(node: t.Node | null | undefined, context: Context): Value[] {
    if (!node) return [NOTHING];
    if (this.#open.has(node) || this.#open.size > MOST_DEPTH || ++this.#steps > MOST_STEPS) return [UNKNOWN];
    this.#open.add(node);
    const values = this.#compute(node, context);
    this.#open.delete(node);
    return values;
  }

  /** A call's arguments, with `...values` replaced by those that it stands for. Undefined if they cannot be counted. */
  argumentsOf(call: CallNode, context: Context): t.Node[] | undefined {
    const lists = call.arguments.map((node) => (node.type === "SpreadElement" ? this.#spread(node, context) : [node]));
    return lists.includes(undefined) ? undefined : (lists as t.Node[][]).flat();
  }

  #spread({ argument }: t.SpreadElement, context: Context): t.Node[] | undefined {
    const binding = this.scopes.references.get(argument)?.binding;
    // Any other use, such as `values.push(tx)`, may change their number.
    const isSpread = ({ node }: Reference): boolean => this.scopes.parents.get(node)!.type === "SpreadElement";
    if (binding?.kind !== "parameter" || !binding.references.every(isSpread)) return undefined;
    const { params } = binding.scope.node as t.Function;
    const last = params.at(-1)!;
    if (last.type !== "RestElement" || (last.argument as t.Identifier).name !== binding.name) return undefined;
    return this.#given(binding, context)?.slice(params.length - 1);
  }

  /** The arguments of the call that is being followed into a parameter's function. */
  #given(parameter: Binding, context: Context): t.Node[] | undefined {
    const frame = this.scopes.frameOf(parameter.scope.node);
    const call = context.get(frame);
    if (!call) return void (this.#wanted ??= frame);
    if (this.#open.has(parameter.scope.node)) return undefined;
    this.#open.add(parameter.scope.node);
    const given = this.argumentsOf(call, context);
    this.#open.delete(parameter.scope.node);
    return given;
  }

  #compute(node: t.Node, context: Context): Value[] {
    const of = (each: t.Node | null | undefined): Value[] => this.valuesOf(each, context);
    switch (node.type) {
      case "StringLiteral":
        if (!this.#literals.has(node)) this.#literals.set(node, textAt(node, node.value));
        return [this.#literals.get(node)!];
      case "TemplateLiteral":
        return node.quasis
          .flatMap((quasi, index) => [[textAt(node, quasi.value.cooked ?? "")], of(node.expressions[index])])
          .slice(0, -1)
          .reduce(concatenate);
      case "NumericLiteral":
        return [{ kind: "number", value: node.value, node }];
      case "NullLiteral":
        return [NOTHING];
      case "BooleanLiteral":
      case "UnaryExpression":
      case "UpdateExpression":
        return [PLAIN];
      case "ArrayExpression":
      case "ObjectExpression":
        return [{ kind: "literal", node, context }];
      case "BinaryExpression":
        return node.operator === "+" ? add(of(node.left), of(node.right)) : [PLAIN];
      case "AssignmentExpression":
        if (node.operator === "+=") return add(of(node.left), of(node.right));
        return node.operator === "=" ? of(node.right) : [UNKNOWN];
      case "VariableDeclarator":
        return node.init ? of(node.init) : [UNKNOWN];
      case "ConditionalExpression":
        return [...of(node.consequent), ...of(node.alternate)];
      case "LogicalExpression":
        return node.operator === "&&" ? [UNKNOWN, ...of(node.right)] : [...of(node.left), ...of(node.right)];
      case "Identifier":
        return this.#ofVariable(node, context);
      case "MemberExpression":
        return this.#ofMember(node, context);
      case "CallExpression":
        return this.#ofCall(node, context);
      case "NewExpression":
        if (isNew(node, "transaction")) return [{ kind: "transaction" }];
        if (!isNew(node, "SQL")) return [UNKNOWN];
        return of(node.arguments[0]).map((source) =>
          source.kind === "text" ? { kind: "statement", source } : UNKNOWN,
        );
      default:
        return [UNKNOWN];
    }
  }

  #ofVariable(node: t.Node, context: Context): Value[] {
    const reference = this.scopes.references.get(node);
    if (!reference || reference.withs.length > 0 || reference.binding.isReachedByName) return [UNKNOWN];
    const { binding } = reference;
    if (!this.#assignments.has(binding))
      this.#assignments.set(binding, new Assignments(binding, this.scopes, this.calls));
    const { writes, isUntouched } = this.#assignments.get(binding)!.reaching(reference);
    if (writes.size > MOST_WRITES) return [UNKNOWN];
    const values = [...writes].flatMap((write) => this.valuesOf(write, context));
    if (isUntouched && binding.kind === "parameter") {
      const { params } = binding.scope.node as t.Function;
      const index = params.findIndex((each) => each.type === "Identifier" && each.name === binding.name);
      const given = index < 0 ? undefined : this.#given(binding, context);
      values.push(...(given ? this.valuesOf(given[index], context) : [UNKNOWN]));
    }
    return values.length === 0 ? [UNKNOWN] : doubtBeginnings([...new Set(values)]);
  }

  #ofMember(node: MemberNode, context: Context): Value[] {
    const key = keyOf(node);
    if (keyOf(node.object) === "request") return [PLAIN];
    if (key === undefined) return [keyOf(node.object) === "column_value" ? PLAIN : UNKNOWN];
    this.#writtenKeys ??= new Set(
      this.scopes.members.filter((each) => this.scopes.accessOf(each) !== "read").map(keyOf),
    );
    if (this.#writtenKeys.has(key)) return [UNKNOWN];
    return this.valuesOf(node.object, context).flatMap((object): Value[] => {
      if (object.kind === "nothing") return [];
      if (object.kind === "row") return [PLAIN];
      if (object.kind === "statement") return [key === "column_value" ? { ...object, kind: "row" } : UNKNOWN];
      if (object.kind !== "literal" || object.node.type !== "ObjectExpression") return [UNKNOWN];
      const property = object.node.properties.findLast((each) => keyOf(each) === key);
      return property?.type === "ObjectProperty" ? this.valuesOf(property.value, object.context) : [UNKNOWN];
    });
  }

  #ofCall(node: t.CallExpression, context: Context): Value[] {
    const { callee } = node;
    if (isMember(callee) && keyOf(callee) === "join" && callee.object.type === "ArrayExpression") {
      const between = node.arguments.length > 0 ? this.valuesOf(node.arguments[0], context) : [textAt(callee, ",")];
      const parts = callee.object.elements.flatMap((element) => [between, this.valuesOf(element, context)]);
      return parts.slice(1).reduce(concatenate, [textAt(callee, "")]);
    }
    const frame = this.calls.calleeOf(node);
    if (!frame || frame.node.type === "Program") return [UNKNOWN];
    const { body } = frame.node;
    const results = body.type === "BlockStatement" ? frame.returns.map(({ argument }) => argument) : [body];
    const inner = new Map(context).set(frame, node);
    return results.length === 0 ? [UNKNOWN] : results.flatMap((result) => this.valuesOf(result, inner));
  }
}

/** With no string among its operands, + may add. */
function add(left: Value[], right: Value[]): Value[] {
  return [...left, ...right].some(({ kind }) => kind === "text") ? concatenate(left, right) : [PLAIN];
}
