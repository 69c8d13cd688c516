import type * as t from "@babel/types";
import type { Report } from "../../../diagnostics/diagnostic.ts";
import type { LinkedSite, Method, TypeReference } from "../../family.ts";
import { type CallNode, constantString, isMember, keyOf, type MemberNode } from "../../parse/ast.ts";
import { namedCallee } from "../functions.ts";
import { constructorsOf, type Links } from "../links.ts";
import type { Others } from "../part.ts";
import { hasHole } from "../scope/code-shape.ts";
import type { Binding, Frame, Reference, Scopes } from "../scope/model.ts";
import { providerOf, type Storage } from "../storage.ts";
import { ARRAY, ATP, DATE, GLOBAL_FUNCTIONS, MATH, NUMBER, REGEXP, STRING } from "./built-in.ts";
import { isMethod, isPrimitive, resolveType, type Shape, type Signature, type Type } from "./type.ts";

/** What gets a type by inference: a variable, or the result of a function. */
export type Subject = Binding | Frame;

export interface TypeInputs {
  scopes: Scopes;
  site: LinkedSite;
  report: Report;
  links: Links;
  storage: ReadonlyMap<Binding, Storage>;
  others: Others;
  /** The global object, or an eval, may reach any global. */
  isAllExposed: boolean;
}

const CONSTRUCTED: Record<string, Shape | undefined> = Object.assign(Object.create(null), {
  Array: ARRAY,
  Date: DATE,
  RegExp: REGEXP,
});
export const NAMESPACE: Shape = { annotation: "", members: {} };

/** Tells the type of any expression, given those of the variables and results. */
export abstract class Expressions {
  readonly inputs: TypeInputs;
  protected readonly scopes: Scopes;
  readonly #constructed = new Map<t.Node, Type>();
  readonly #loose = new Map<Binding, boolean>();
  readonly #known = new Map<t.Node, Type>();
  /** Set while the answers may still change. */
  protected current: Subject | undefined;

  constructor(inputs: TypeInputs) {
    this.inputs = inputs;
    this.scopes = inputs.scopes;
  }

  protected abstract read(subject: Subject): Type | undefined;

  of(node: t.Node): Type {
    return this.typeOf(node) ?? "dynamic";
  }

  resolve(reference: TypeReference): Type {
    return resolveType(reference, this.inputs.site.families);
  }

  /** What a type declares for `object.key`; undefined if it does not, or only with a cast. */
  memberOf(node: MemberNode): TypeReference | Method | undefined {
    const shape = shapeOf(this.typeOf(node.object));
    const key = keyOf(node);
    if (!shape || node.object.type === "ArrayExpression") return undefined;
    if (key !== undefined && Object.hasOwn(shape.members, key)) {
      const member = shape.members[key];
      return !shape.isBuiltIn || !isMethod(member) || this.fits(node, member as Signature) ? member : undefined;
    }
    if (!shape.isBuiltIn) return shape.index;
    const index = node.computed ? (this.typeOf(node.property) ?? "number") : undefined;
    return index === "number" || index === "dynamic" ? shape.index : undefined;
  }

  /** The signature that TypeScript holds a call to, where it is one of JavaScript's own. */
  signatureOf({ callee, type }: CallNode): Signature | undefined {
    if (type === "NewExpression") return undefined;
    const name = this.builtInName(callee);
    const member = name ? GLOBAL_FUNCTIONS[name] : isMember(callee) ? this.memberOf(callee) : undefined;
    return isMethod(member) && "parameters" in member ? (member as Signature) : undefined;
  }

  /** Whether a page uses a built-in in a way that we do not follow, so that it is declared `Dynamic`. */
  isLoose(binding: Binding): boolean {
    if (!this.#loose.has(binding)) this.#loose.set(binding, this.findLoose(binding));
    return this.#loose.get(binding)!;
  }

  protected findLoose(binding: Binding): boolean {
    const isFollowed = ({ node, withs }: Reference): boolean => {
      const parent = this.scopes.parents.get(node)!;
      const signature = GLOBAL_FUNCTIONS[binding.name];
      if (withs.length > 0) return true;
      if (signature) return this.fits(node, signature);
      if (binding.name === "Math")
        return isMember(parent) && parent.object === node && (keyOf(parent) ?? "") in MATH.members;
      return (
        binding.name in CONSTRUCTED &&
        parent.type === "NewExpression" &&
        parent.callee === node &&
        parent.arguments.length === 0 &&
        binding.name !== "RegExp"
      );
    };
    return !binding.references.every(isFollowed);
  }

  protected fits(callee: t.Node, { required, parameters, isVariadic }: Signature): boolean {
    if (!this.scopes.isCallee(callee)) return false;
    const args = (this.scopes.parents.get(callee) as CallNode).arguments;
    return (
      args.length >= required &&
      (isVariadic || args.length <= parameters.length) &&
      args.every(({ type }) => type !== "SpreadElement")
    );
  }

  builtInName(node: t.Node): string | undefined {
    const reference = this.scopes.references.get(node);
    const isProvided = reference?.withs.length === 0 && this.inputs.storage.get(reference.binding) === "provided";
    return isProvided && providerOf(reference.binding.name, this.inputs.site) === "built-in"
      ? reference.binding.name
      : undefined;
  }

  protected typeOf(node: t.Node): Type | undefined {
    if (this.current) return this.compute(node);
    let type = this.#known.get(node);
    if (!type) this.#known.set(node, (type = this.compute(node) ?? "dynamic"));
    return type;
  }

  protected compute(node: t.Node): Type | undefined {
    const reference = this.scopes.references.get(node);
    if (reference) return reference.withs.length > 0 ? "dynamic" : this.read(reference.binding);
    switch (node.type) {
      case "Identifier":
      case "ThisExpression":
      case "OptionalMemberExpression":
      case "OptionalCallExpression":
        return "dynamic";
      case "NumericLiteral":
      case "UpdateExpression":
        return "number";
      case "StringLiteral":
      case "TemplateLiteral":
        return "string";
      case "BooleanLiteral":
        return "boolean";
      case "NullLiteral":
        return "null";
      case "RegExpLiteral":
        return REGEXP;
      case "ArrayExpression":
        return ARRAY;
      case "UnaryExpression":
        if (node.operator === "void") return "opaque";
        if (node.operator === "typeof") return "string";
        return node.operator === "!" || node.operator === "delete" ? "boolean" : this.#ofArithmetic(node.argument);
      case "BinaryExpression":
        return this.#ofOperation(node.operator, node.left, node.right);
      case "AssignmentExpression":
        if (node.operator === "=") return this.typeOf(node.right);
        return /^(&&|\|\||\?\?)=$/.test(node.operator)
          ? "opaque"
          : this.#ofOperation(node.operator.slice(0, -1), node.left, node.right);
      case "LogicalExpression":
        return this.ofEither(node.left, node.right);
      case "ConditionalExpression":
        return this.ofEither(node.consequent, node.alternate);
      case "SequenceExpression":
        return this.typeOf(node.expressions.at(-1)!);
      case "MemberExpression":
        return this.ofMember(node);
      case "CallExpression":
        return this.ofCall(node);
      case "NewExpression":
        return this.ofNew(node);
      default:
        return "opaque";
    }
  }

  #ofArithmetic(...operands: t.Node[]): Type {
    return this.scopes.syntax.has("BigIntLiteral") && operands.some((operand) => this.typeOf(operand) !== "number")
      ? "opaque"
      : "number";
  }

  #ofOperation(operator: string, leftNode: t.Node, rightNode: t.Node): Type | undefined {
    if (/^([=!]==?|[<>]=?|in|instanceof)$/.test(operator)) return "boolean";
    if (operator !== "+") return this.#ofArithmetic(leftNode, rightNode);
    const right = this.typeOf(rightNode);
    if (right === "string") return right;
    const left = this.typeOf(leftNode);
    if (left === "string") return left;
    if (left === undefined || right === undefined) return undefined;
    return left === "number" && right === "number" ? "number" : "dynamic";
  }

  protected ofEither(a: t.Node, b: t.Node): Type | undefined {
    const types = [this.typeOf(a), this.typeOf(b)];
    if (types.includes(undefined)) return types.find(isPrimitive);
    // Where the sides differ, the emitter casts one of them.
    return types[0] === types[1] && isPrimitive(types[0]) ? types[0] : "dynamic";
  }

  protected ofMember(node: MemberNode): Type | undefined {
    const object = this.typeOf(node.object);
    if (object === undefined) return undefined;
    const member = this.memberOf(node);
    if (member !== undefined) return isMethod(member) ? "opaque" : this.resolve(member);
    return (object === ATP || object === NAMESPACE) && !hasHole(keyOf(node) ?? "") ? "opaque" : "dynamic";
  }

  protected ofCall(node: t.CallExpression): Type | undefined {
    const { callee } = node;
    if (this.scopes.codeCalls.has(node)) return "dynamic";
    const frame = namedCallee(callee, this.scopes);
    if (frame) return this.read(frame);
    const name = this.builtInName(callee);
    if (name) return this.resolve(GLOBAL_FUNCTIONS[name]?.returns ?? "dynamic");
    if (!isMember(callee))
      return this.typeOf(callee) === "opaque" && this.scopes.freeName(callee) ? "opaque" : "dynamic";
    if (this.typeOf(callee.object) === undefined) return undefined;
    const member = this.memberOf(callee);
    return isMethod(member) ? this.resolve(member.returns) : "dynamic";
  }

  protected ofNew(node: t.NewExpression): Type {
    const { callee } = node;
    const builtIn = CONSTRUCTED[this.builtInName(callee) ?? ""];
    if (builtIn) return builtIn;
    const namespace = isMember(callee) ? this.scopes.freeName(callee.object) : undefined;
    const facts = constructorsOf(this.inputs.site).find(
      (entry) => entry.namespace === namespace && entry.name === keyOf(callee),
    );
    if (!facts) return "dynamic";
    if (!this.#constructed.has(node)) {
      const { site, report } = this.inputs;
      const args = node.arguments.map((argument) => ({
        span: this.scopes.spanOf(argument),
        value: constantString(argument),
      }));
      this.#constructed.set(
        node,
        this.resolve(facts.inspect?.({ node, scopes: this.scopes, site, report, args }) ?? facts.type),
      );
    }
    return this.#constructed.get(node)!;
  }
}

export function shapeOf(type: Type | undefined): Shape | undefined {
  return type === "string" ? STRING : type === "number" ? NUMBER : typeof type === "object" ? type : undefined;
}
