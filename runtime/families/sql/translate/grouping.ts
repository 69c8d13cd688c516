import type { ColumnReference, Expression, Select } from "../parse/ast.ts";
import { balance, translateCondition } from "./conditions.ts";
import type { Scope } from "./scope.ts";

/** SQL/MP moves a predicate on an aggregate from WHERE to HAVING, and one on ungrouped columns the other way. */
export function translateFilters(select: Select, scope: Scope): { where: string; having: string } {
  const [where, having]: string[][] = [[], []];
  const late = conjunctsOf(select.having);
  scope.allowsAggregate = false;
  for (const node of conjunctsOf(select.where)) {
    if (nodesIn(node).some((each) => each.kind === "aggregate" && ownerOf(each.operand, scope) === scope))
      late.push(node);
    else where.push(translateCondition(node, scope));
  }
  scope.allowsAggregate = true;
  for (const node of late) {
    const [aggregates, loose] = [scope.aggregates, scope.loose.length];
    const sql = translateCondition(node, scope);
    const isOfRows =
      scope.aggregates === aggregates && scope.loose.slice(loose).some((each) => !scope.groups.has(each.sql));
    if (isOfRows) scope.loose.length = loose;
    (isOfRows ? where : having).push(sql);
  }
  const clause = (word: string, parts: string[]): string =>
    parts.length > 0 ? ` ${word} ${balance(parts, "AND")}` : "";
  return { where: clause("WHERE", where), having: clause("HAVING", having) };
}

/** An aggregate belongs to the innermost query whose columns it names. */
export function ownerOf(operand: Expression | undefined, scope: Scope): Scope {
  const nodes = nodesIn(operand);
  if (nodes.some(({ kind }) => kind === "subquery" || kind === "exists" || kind === "quantified")) return scope;
  const columns = nodes.filter((node): node is ColumnReference => node.kind === "column");
  for (let owner: Scope | undefined = scope; owner; owner = owner.parent) {
    if (columns.some((column) => owner.has(column))) return owner.allowsAggregate ? owner : scope;
  }
  return scope;
}

export function conjunctsOf(node: Expression | undefined): Expression[] {
  return !node ? [] : node.kind === "and" ? node.operands.flatMap(conjunctsOf) : [node];
}

/** The node and all within it, but for what its subqueries hold. */
function nodesIn(part: unknown, found: Expression[] = []): Expression[] {
  if (typeof part !== "object" || part === null) return found;
  if ("kind" in part) found.push(part as Expression);
  for (const [name, inner] of Object.entries(part)) if (name !== "query") nodesIn(inner, found);
  return found;
}
