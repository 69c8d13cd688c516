// The corners of later editions that do not compile to quite what V8 does. None exists in JavaScript 1.5.
import type * as t from "@babel/types";
import { differsWhenCompiled } from "../../diagnostics/catalogue/script.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import { isFunction, keyOf } from "../parse/ast.ts";
import { argumentsUseOf, hasSloppyArguments } from "./arguments.ts";
import { hoistsOutOfSwitch } from "./functions.ts";
import type { Facts } from "./index.ts";
import type { Frame, Scopes } from "./scope/model.ts";

const READS_DESCRIPTORS = /^(definePropert(y|ies)|getOwnPropertyDescriptors?|freeze|seal)$/;

type Warn = (node: t.Node, difference: string, hint: string) => void;

export function reportCorners(facts: Facts, report: Report): void {
  const { scopes, world } = facts;
  const warn: Warn = (node, difference, hint) => report.add(differsWhenCompiled(scopes.spanOf(node), difference, hint));
  for (const frame of scopes.frames.values()) {
    checkArguments(frame, facts, warn);
    checkName(frame, facts, warn);
    checkCase(frame, scopes, warn);
  }
  for (const [call, { frame }] of scopes.codeCalls) {
    if (frame?.lateDeclarations.length && isInParameters(call, frame.parent!, scopes))
      warn(call, "an eval cannot declare from a parameter's default", "Move the eval into the function's body.");
  }
  for (const node of world.has("locks") || world.has("guards") ? scopes.members : []) {
    if (node.object.type === "Super" && scopes.accessOf(node) !== "read" && !scopes.frameOf(node).isStrict)
      warn(node, "a write through super throws where it would fail silently", "Write to the property of this.");
  }
}

function checkArguments(frame: Frame, { scopes, flow }: Facts, warn: Warn): void {
  if (!hasSloppyArguments(frame, scopes)) return;
  const { references } = frame.scope.bindings.get("arguments")!;
  const early = references.find(({ node }) => isInParameters(node, frame, scopes));
  if (early)
    warn(early.node, "arguments is out of reach here", "Give the parameter its default in the function's body.");
  if (argumentsUseOf(frame, scopes) !== "made" || (frame.node as t.FunctionDeclaration).params.length === 0) return;
  const lists = references.flatMap(({ node }) => flow.of(node).values).filter(({ node }) => node === frame.node);
  for (const { callee, arguments: args } of scopes.calls.keys()) {
    if (
      args.length > 0 &&
      READS_DESCRIPTORS.test(keyOf(callee) ?? "") &&
      lists.some((list) => flow.of(args[0]).holds(list))
    )
      warn(
        args[0],
        "an element of arguments that has a parameter is an accessor",
        "Copy arguments into an array first.",
      );
  }
}

/** A function that may be printed is wrapped, and the engine then no longer names it after its key. */
function checkName(frame: Frame, { scopes, flow: { heap } }: Facts, warn: Warn): void {
  const { node } = frame;
  const parent = scopes.parents.get(node);
  if (parent?.type !== "ObjectProperty" || parent.value !== node || keyOf(parent) !== undefined) return;
  if (!("id" in node && node.id) && scopes.keys.has("name") && heap.shown.holds(heap.cellsOf(frame).value))
    warn(node, "this function does not take its name from the computed key", "Give the function a name of its own.");
}

function checkCase({ node }: Frame, scopes: Scopes, warn: Warn): void {
  const binding = node.type === "FunctionDeclaration" ? scopes.declared.get(node.id!) : undefined;
  if (binding?.scope.node.type !== "SwitchStatement" || hoistsOutOfSwitch(binding.scope)) return;
  const { start, end } = scopes.parents.get(node)!;
  const use = binding.references.find((use) => use.node.start! < start! || use.node.end! > end!);
  if (use) warn(use.node, "a function of another case may not exist yet", "Declare it ahead of the switch.");
}

function isInParameters(start: t.Node, { node: owner }: Frame, scopes: Scopes): boolean {
  let node: t.Node | undefined = start;
  while (node && scopes.parents.get(node) !== owner) node = scopes.parents.get(node);
  return isFunction(owner) && node !== undefined && node !== owner.body;
}
