import type * as t from "@babel/types";
import { namesOfColumns } from "../../../runtime/families/sql/column-values.ts";
import type { Scopes } from "../../page/analyze/scope/model.ts";
import type { HostCall, ObjectType } from "../../page/family.ts";
import { isMember, keyOf, type MemberNode } from "../../page/parse/ast.ts";
import { examine } from "./examine.ts";
import { schemaOf } from "./schema.ts";

/**
 * The type of a constant query, with that of each column. It is for those who read or adopt the generated code. The
 * compiler takes no value for a string, since there is none before the first row, and the database may have changed.
 */
export function typeRows(
  { node, scopes, site, args: [text] }: HostCall,
  members: ObjectType["members"],
): ObjectType | undefined {
  const columns =
    text?.value === undefined ? [] : (examine(text.value, schemaOf(site)).plan?.description.columns ?? []);
  // Where it meets another statement in a variable or a parameter, the plain type tells more than none.
  const isRowRead = (use: MemberNode): boolean =>
    keyOf(use) !== "column_value" || isOnlyRead(use, scopes, (each) => scopes.accessOf(each) === "read");
  if (columns.length === 0 || !isOnlyRead(node, scopes, isRowRead)) return undefined;
  const keys = [
    ...columns.map((_, index) => [String(index), index] as const),
    ...[...namesOfColumns(columns.map(({ name }) => name))].map(
      ([name, index]) => [JSON.stringify(name), index] as const,
    ),
  ];
  const known = keys.map(([key, index]) => `${key}: string${columns[index].isNullable ? " | null" : ""}`).join("; ");
  const texts = keys.filter(([, index]) => !columns[index].isNullable).map(([key]) => [JSON.parse(key), "string"]);
  const row = {
    annotation: `{Columns}<{ ${known} }>`,
    members: {},
    index: "opaque",
    likely: Object.fromEntries(texts),
  };
  return { annotation: `{SQLOf}<{ ${known} }>`, members: { ...members, column_value: row } };
}

/** Whether only members of a value are used, there or by way of a variable that never holds anything else. */
function isOnlyRead(node: t.Node, scopes: Scopes, isFine: (use: MemberNode) => boolean): boolean {
  const isUse = (each: t.Node): boolean => {
    const parent = scopes.parents.get(each)!;
    return isMember(parent) && parent.object === each && isFine(parent);
  };
  const parent = scopes.parents.get(node)!;
  const isStatement =
    parent.type === "AssignmentExpression" && scopes.parents.get(parent)!.type === "ExpressionStatement";
  const variable = parent.type === "VariableDeclarator" ? parent.id : isStatement ? parent.left : undefined;
  if (!variable) return isUse(node);
  const binding = variable === node ? undefined : scopes.references.get(variable)?.binding;
  return binding?.references.every((each) => each.node === variable || isUse(each.node)) ?? false;
}
