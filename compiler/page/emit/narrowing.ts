// Where what TypeScript learns from a comparison could make it refuse a later one.
import type * as t from "@babel/types";
import type { Binding, Frame } from "../analyze/scope/model.ts";
import { isMade } from "../analyze/types/made.ts";
import { Notes } from "../notes.ts";
import { isMember, keyOf } from "../parse/ast.ts";
import type { Emitter } from "./emitter.ts";

/** TypeScript keeps what a comparison taught it about a variable, even across a call that changes the variable. */
export function changesUnseen(e: Emitter, node: t.Node): boolean {
  const reference = e.scopes.references.get(node);
  if (!reference) return isComparedAgain(e, node);
  const { binding, frame } = reference;
  if (!writers.has(binding)) {
    const writes = binding.references.filter(({ access }) => access === "write" || access === "update");
    writers.set(binding, new Set(writes.map((write) => write.frame)));
  }
  const frames = writers.get(binding)!;
  return binding.kind === "lexical" || frames.size > (frames.has(frame) ? 1 : 0);
}

/** The frames that assign each variable, kept because a long page compares one variable many times. */
const writers = new Notes<Binding, ReadonlySet<Frame>>();

/** Whether a property is compared in several places of one function, and something assigns a property of its name. */
export function isComparedAgain(e: Emitter, node: t.Node): boolean {
  if (!isMember(node) || !isMade(e.typeOf(node.object), "object")) return false;
  if (!surveys.has(e)) surveys.set(e, surveyProperties(e));
  const { assigned, compared } = surveys.get(e)!;
  const key = keyOf(node);
  const isHeld = assigned.has(key) || (e.scopes.references.has(node.object) && changesUnseen(e, node.object));
  return isHeld && (compared.get(key) ?? []).filter((frame) => frame === e.frame).length > 1;
}

interface Survey {
  assigned: Set<string | undefined>;
  compared: Map<string | undefined, Frame[]>;
}

const surveys = new Notes<Emitter, Survey>();

function surveyProperties({ scopes }: Emitter): Survey {
  const survey: Survey = { assigned: new Set(), compared: new Map() };
  for (const node of scopes.members) {
    const [key, parent] = [keyOf(node), scopes.parents.get(node)!];
    if (/^(write|update)$/.test(scopes.accessOf(node))) survey.assigned.add(key);
    if (parent.type !== "SwitchStatement" && !(parent.type === "BinaryExpression" && /^[=!]=/.test(parent.operator)))
      continue;
    if (!survey.compared.has(key)) survey.compared.set(key, []);
    survey.compared.get(key)!.push(scopes.frameOf(node));
  }
  return survey;
}
