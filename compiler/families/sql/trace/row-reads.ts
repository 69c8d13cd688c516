import type * as t from "@babel/types";
import type { Binding } from "../../../page/analyze/scope/model.ts";
import { isCall, isMember, keyOf, type MemberNode } from "../../../page/parse/ast.ts";
import type { Tracer } from "./tracer.ts";

/** Each `row[key]` or `row.key` where `row` may be a `column_value`, also by way of variables, arguments and results. */
export function findRowReads({ scopes, calls }: Tracer): MemberNode[] {
  const reads: MemberNode[] = [];
  const rows = new Set<t.Node>(scopes.members.filter((member) => keyOf(member) === "column_value"));
  const holders = new Set<Binding | undefined>();
  const holdIn = (variable: t.Node | undefined): void => {
    const binding = variable && (scopes.references.get(variable)?.binding ?? scopes.declared.get(variable));
    if (!holders.has(binding))
      for (const { node, access } of binding?.references ?? []) if (access === "read") rows.add(node);
    holders.add(binding);
  };
  for (const row of rows) {
    const parent = scopes.parents.get(row)!;
    if (isMember(parent)) {
      if (parent.object === row && scopes.accessOf(parent) === "read") reads.push(parent);
    } else if (parent.type === "VariableDeclarator") holdIn(parent.id);
    else if (parent.type === "AssignmentExpression") holdIn(parent.left);
    else if (parent.type === "ConditionalExpression" || parent.type === "LogicalExpression") rows.add(parent);
    else if (parent.type === "ReturnStatement")
      for (const call of calls.callersOf(scopes.frameOf(parent))) rows.add(call);
    else if (isCall(parent))
      holdIn(
        (calls.calleeOf(parent)?.node as t.Function | undefined)?.params[(parent.arguments as t.Node[]).indexOf(row)],
      );
  }
  return reads;
}
