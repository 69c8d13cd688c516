// Slips that the likely types show. The module has a cast there, so tsc says nothing.
import type * as t from "@babel/types";
import { likelyTypeError } from "../../diagnostics/catalogue/check.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import type { PageFacts } from "../../page/analyze/index.ts";
import { declaredTypes } from "../../page/analyze/types/declared.ts";
import { isMade } from "../../page/analyze/types/made.ts";
import { prototypeOf } from "../../page/analyze/types/methods.ts";
import type { Shape, Type } from "../../page/analyze/types/type.ts";
import { nearMiss } from "../../page/analyze/types/uses.ts";
import { keyOf } from "../../page/parse/ast.ts";
import { closest } from "../../site/closest.ts";

export function checkLikelyTypes(facts: PageFacts, report: Report): void {
  const { scopes, world, storage, types } = facts;
  const guesses = declaredTypes(types).guesses!;
  const textOf = (node: t.Node): string => {
    const { file, start, end } = scopes.spanOf(node);
    return end - start > 40 ? "this value" : file.text.slice(start, end);
  };
  const lacks = (owner: t.Node, name: t.Node, key: string, meant: string | undefined): void =>
    report.add(
      likelyTypeError(
        scopes.frameOf(owner).unit.script.spanOf(name.start!, name.end!),
        `${textOf(owner)} has no member ${key}`,
        meant,
      ),
    );

  for (const node of scopes.members) {
    const key = keyOf(node);
    // A name that the page gives to anything, or holds in a string, may get here by ways that are not followed.
    if (key === undefined || world.has("defines", key) || world.has("spells", key) || isProbed(node, facts)) continue;
    const owner = guesses.of(node.object);
    // Where one of our objects is certain, tsc finds the slip.
    const isOurs = typeof owner === "object" && !owner.isBuiltIn && !owner.index && types.of(node.object) === "dynamic";
    const names = isOurs ? Object.keys({ ...owner.members, ...owner.likely }) : namesOn(owner);
    const meant = names.includes(key) ? undefined : nearMiss(key, names);
    if (meant) lacks(node.object, node.property, key, meant);
  }

  for (const { node, binding, withs, access } of scopes.references.values()) {
    if (withs.length === 0 || access !== "read" || storage.get(binding) !== "missing") continue;
    const objects = withs.map((scope) => (scope.node as t.WithStatement).object).filter(Boolean);
    const owners = objects.map((object) => guesses.of(object));
    const names = owners.flatMap((owner) => (isLayout(owner) ? Object.keys(owner.members) : namesOn(owner)));
    if (objects.length < withs.length || names.includes(binding.name) || world.has("defines", binding.name)) continue;
    // A layout has no other members than its fields.
    const isClosed = owners.every(isLayout);
    const meant = isClosed ? closest(binding.name, names) : nearMiss(binding.name, names);
    if ((isClosed && !(binding.name in Object.prototype)) || meant) lacks(objects[0], node, binding.name, meant);
  }

  for (const [node, { stated, found }] of guesses.contradictions)
    report.add(
      likelyTypeError(scopes.spanOf(node), `this is a ${found}, where the JSDoc comment says ${stated}`, undefined),
    );
}

function namesOn(type: Type | undefined): string[] {
  if (isMade(type, "object"))
    return type.isTable ? [] : type.properties.flatMap(([name, slot]) => (slot.isFilled ? [name] : []));
  const prototype = prototypeOf(type);
  return prototype ? [...Object.getOwnPropertyNames(prototype), "hasOwnProperty", "index", "input", "lastIndex"] : [];
}

function isLayout(type: Type | undefined): type is Shape {
  return typeof type === "object" && /^\{(Layout|FieldFacts)\}/.test(type.annotation);
}

/** `if (list.indexOf)` and `typeof options.label` ask whether the member is there. */
function isProbed(node: t.Node, { scopes }: PageFacts): boolean {
  const parent = scopes.parents.get(node)!;
  if (parent.type === "LogicalExpression") return parent.left === node;
  return (
    (parent.type === "UnaryExpression" && /^(typeof|!)$/.test(parent.operator)) ||
    ("test" in parent && parent.test === node)
  );
}
