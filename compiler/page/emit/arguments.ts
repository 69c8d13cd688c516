// The sloppy `arguments`, in each of the forms of `ArgumentsUse`.
import type * as t from "@babel/types";
import { argumentsUseOf } from "../analyze/arguments.ts";
import type { Binding, Frame } from "../analyze/scope/model.ts";
import { type FunctionNode, keyOf, type MemberNode } from "../parse/ast.ts";
import { type Code, call } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import { functionName, isOverruled } from "./functions.ts";

/** The lines that open the function. */
export function setUpArguments(e: Emitter, frame: Frame, node: FunctionNode): Code[] {
  const use = argumentsUseOf(frame, e.scopes);
  if (use === "plain") return [];
  const name = e.names.of(frame.scope.bindings.get("arguments")!);
  if (use === "made") return [[`var ${name}: ${e.dynamic} = `, emitMade(e, frame, node), ";"]];
  const homes = (use === "stored" ? node.params : []).map((parameter, i) => {
    const binding = e.scopes.declared.get(parameter)!;
    return `const ${homeName(e, binding)}: ${e.dynamic} = arguments.length > ${i} ? arguments : [];`;
  });
  return [`const ${name}: ${e.dynamic} = arguments;`, ...homes];
}

/** Where a parameter is kept, if that is in `arguments`. One that the caller left out has a place of its own. */
export function storedParameter(e: Emitter, binding: Binding): string | undefined {
  const frame = binding.kind === "parameter" ? e.scopes.frames.get(binding.scope.node)! : undefined;
  if (!frame || argumentsUseOf(frame, e.scopes) !== "stored") return undefined;
  const index = (frame.node as FunctionNode).params.findIndex((node) => (node as t.Identifier).name === binding.name);
  return `${homeName(e, binding)}[${index}]`;
}

/** `arguments.callee` as the function's own name; undefined for any other member. */
export function emitCalleeOfArguments(e: Emitter, node: MemberNode): Code | undefined {
  const binding = keyOf(node) === "callee" ? e.scopes.references.get(node.object)?.binding : undefined;
  const frame = binding?.kind === "arguments" ? e.scopes.frames.get(binding.scope.node)! : undefined;
  if (!frame || !/^(named|stored)$/.test(argumentsUseOf(frame, e.scopes))) return undefined;
  // Its `this` would have been `arguments`, which is no global object.
  const name = `(${functionName(e, frame)} as ${e.dynamic})`;
  return [e.mark(node), e.scopes.isCallee(node) && frame.usesThis ? `${name}.bind(${e.names.of(binding!)})` : name];
}

function homeName(e: Emitter, binding: Binding): string {
  return e.names.own(binding.references, `${binding.name}In`);
}

function emitMade(e: Emitter, frame: Frame, node: FunctionNode): Code {
  const value = e.names.own("value", "value");
  const isAliased = node.params.every(({ type }) => type === "Identifier");
  const aliases = (isAliased ? node.params : []).map((parameter, i) => {
    const name = e.names.of(e.scopes.declared.get(parameter)!);
    return isOverruled(node, i) ? "undefined" : `[() => ${name}, (${value}) => (${name} = ${value})]`;
  });
  return call(
    e.runtime("sloppyArguments"),
    "arguments",
    "key" in node ? "undefined" : functionName(e, frame),
    `[${aliases.join(", ")}]`,
  );
}
