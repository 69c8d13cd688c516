import { Code, fail } from "../errors.ts";
import type { Expression, Query, Select } from "../parse/ast.ts";
import type { SqlType } from "../values/types.ts";
import { translateCondition } from "./conditions.ts";
import { assign, commonType, distinguished } from "./conversions.ts";
import type { Dialect, Typed } from "./dialect.ts";
import { conjunctsOf, translateFilters } from "./grouping.ts";
import { sortable, writeOrder } from "./order.ts";
import { type RowKey, Scope, type SortKey } from "./scope.ts";
import { type Opened, openSource } from "./sources.ts";
import { type Hint, translateValue } from "./values.ts";

/** A query whose select list is still to be written, in terms of its `columns`. */
export interface Rows {
  columns: Typed[];
  /** What ORDER BY asks for, then whatever makes the order the same on both engines. */
  order: SortKey[];
  /** Present if each result is one row of one table. */
  row?: RowKey;
  isOneRow: boolean;
  /** A guess from the text: they are not one row, and WHERE picks none by a value. */
  mayBeMany?: boolean;
  /** Whether they are neither grouped nor merged. */
  isPlain: boolean;
  /** Whether a condition may find them by an index that does not have them in order. */
  hasSeek: boolean;
  /** Whether such a condition is for a range of values. */
  hasRange?: boolean;
  select(items: string[], order?: SortKey[]): string;
}

interface Options {
  /** By column, for parameters in the select list. */
  hints?: Hint[];
  locks?: boolean;
  /** Only a plain SELECT's own scope can give values beyond its columns. */
  orderBy?: Query["orderBy"];
}

interface Operand extends Rows {
  /** The position of the column that an ORDER BY item stands for, or -1. */
  indexOf(node: Expression): number;
}

export function translateQuery(query: Query, outer: Scope, options: Options = {}): Operand {
  const { first, unions, forUpdate = [] } = query;
  const orderBy = query.orderBy.length > 0 ? query.orderBy : (options.orderBy ?? []);
  const translateOperand = (operand: Select | Query, more: Options): Operand =>
    "items" in operand ? translateSelect(operand, outer, more, forUpdate) : translateQuery(operand, outer, more);
  if (unions.length === 0) return translateOperand(first, { ...options, orderBy });

  const head = translateOperand(first, { ...options, orderBy: [] });
  const hints = head.columns.map(({ type }) => type);
  const operands = [head, ...unions.map(({ operand }) => translateOperand(operand, { locks: options.locks, hints }))];
  if (operands.some(({ columns }) => columns.length !== hints.length))
    fail(Code.INVALID, "the parts of a UNION differ in their number of columns");
  const columns = head.columns.map((column, index) => ({
    ...column,
    type: commonType(operands.map((operand) => operand.columns[index].type)),
    isNullable: operands.some((operand) => operand.columns[index].isNullable),
  }));
  const parts = operands.map((operand, at) => {
    const values = operand.columns.map((value, index) => assign(outer.translation, value, columns[index].type, false));
    const part = `SELECT * FROM (${operand.select(named(values, outer.dialect))}) ${outer.translation.newAlias()}`;
    return at === 0 ? part : `${unions[at - 1].isAll ? "UNION ALL" : "UNION"} ${part}`;
  });
  return wrap(parts.join(" "), { ...head, columns }, orderBy, outer);
}

/** A query of one column, which is called `c0`. */
export function translateSubquery(
  query: Query,
  outer: Scope,
): { sql: string; type: SqlType; name?: string; isOneRow: boolean } {
  if (outer.translation.isConstant) fail(Code.INVALID, "a constraint cannot have a subquery");
  const { columns, select, isOneRow } = translateQuery(query, outer);
  if (columns.length !== 1) fail(Code.INVALID, "this subquery must select one column");
  return { ...columns[0], sql: select([`${columns[0].sql} AS c0`]), isOneRow };
}

export function translateItems(
  { items }: Select,
  scope: Scope,
  hints: Hint[] = [],
): { values: Typed[]; loose: Typed[][] } {
  const values: Typed[] = [];
  const loose: Typed[][] = [];
  for (const item of items) {
    if (item.kind === "value") {
      const value = translateValue(item.value, scope, hints[values.length]);
      values.push(item.alias ? { ...value, name: item.alias } : value);
      loose.push(scope.loose.splice(0));
      continue;
    }
    const sources = scope.sources.filter(({ name }) => name === (item.table ?? name));
    if (sources.length === 0) fail(Code.UNKNOWN_COLUMN, `there is no table ${item.table} in the FROM clause`);
    for (const source of sources) {
      for (const { name, value } of source.columns.filter((column) => !column.isHidden)) {
        values.push({ ...value, name: `${source.name}.${name}` });
        loose.push([values.at(-1)!]);
      }
    }
  }
  return { values, loose };
}

function translateSelect(select: Select, outer: Scope, options: Options, forUpdate: string[]): Operand {
  const { translation, dialect } = outer;
  const { orderBy = [] } = options;
  const scope = new Scope(translation, outer);
  const wantsLocks = select.locks || options.locks === true;
  translation.locks ||= wantsLocks;
  const locks = wantsLocks && dialect.locksRows && translation.variant.isInTransaction;

  const joins = select.from.map((reference) => {
    const source = openSource(reference, scope, wantsLocks);
    const isOptional = reference.join?.isLeft === true;
    if (isOptional) for (const { value } of [...source.columns, ...source.order]) value.isNullable = true;
    scope.add(source);
    return { source, isOptional, on: reference.join && translateCondition(reference.join.on, scope) };
  });
  for (const name of forUpdate) scope.resolve({ kind: "column", name });
  const groups = select.groupBy.map((node) => (node.kind === "number" ? node : translateValue(node, scope)));
  for (const group of groups) if ("sql" in group) scope.groups.add(group.sql);

  scope.allowsAggregate = true;
  const { values: columns, loose } = translateItems(select, scope, options.hints);
  scope.allowsAggregate = false;
  const keys = groups.map((group) => {
    if ("sql" in group) return group;
    const index = positionOf(group.text, columns);
    const item = select.items[index];
    // Once more, where an aggregate is refused.
    if (select.items.length === columns.length && item.kind === "value") translateValue(item.value, scope);
    loose[index] = [];
    scope.groups.add(columns[index].sql);
    return columns[index];
  });
  const { where, having } = translateFilters(select, scope);
  const sortValue = (node: Expression): Typed =>
    node.kind === "number"
      ? columns[positionOf(node.text, columns)]
      : (columns.find(({ name }) => node.kind === "column" && !node.table && name?.split(".").at(-1) === node.name) ??
        translateValue(node, scope));
  const asked = orderBy.map(({ value, isDescending }) => ({ value: sortValue(value), isDescending }));

  const isGrouped = keys.length > 0 || scope.aggregates > 0 || having !== "";
  const stray = isGrouped && [...loose.flat(), ...scope.loose].find(({ sql }) => !scope.groups.has(sql));
  if (stray) fail(Code.INVALID, `${stray.name} must be in GROUP BY or inside an aggregate`);
  const isPlain = !isGrouped && !select.isDistinct;
  // Within a subquery, PostgreSQL knows a grouping column only as it is stored.
  const stored = scope.correlated.flatMap((each) =>
    each.stored && each.stored.sql !== each.sql ? each.stored.sql : [],
  );
  const grouping = [...keys.map((key) => sortable(dialect, key, false)), ...stored];
  const groupBy = keys.length > 0 ? ` GROUP BY ${grouping.join(", ")}` : "";
  const { from, lock } = writeFrom(joins, locks, isPlain);
  const tail = `FROM ${from}${where}${groupBy}${having}`;
  const natural = isGrouped
    ? keys.map((value) => ({ value, isDescending: false }))
    : scope.sources.flatMap(({ order }) => order);
  const row = isPlain && joins.length === 1 ? joins[0].source.row : undefined;
  const sought = scope.sought.filter(({ sql }) => sql !== (asked[0] ?? natural[0])?.value.sql);
  const rows: Operand = {
    columns,
    order: [...asked, ...natural],
    isPlain,
    hasSeek: isPlain && (scope.hasSeek || sought.length > 0 || scope.sources.some(({ hasSeek }) => hasSeek)),
    hasRange: isPlain && (sought.some(({ isRange }) => isRange) || scope.sources.some(({ hasRange }) => hasRange)),
    mayBeMany: (!isGrouped || keys.length > 0) && !conjunctsOf(select.where).some(picksByValue),
    row: row && wantsLocks ? { ...row, isLocked: true } : row,
    isOneRow: isGrouped && keys.length === 0,
    select: (items, order) => `SELECT ${items.join(", ")} ${tail}${writeOrder(dialect, order, isPlain)}${lock}`,
    indexOf(node) {
      const value = sortValue(node);
      return columns.includes(value) ? columns.indexOf(value) : columns.findIndex(({ sql }) => sql === value.sql);
    },
  };
  return select.isDistinct
    ? wrap(`SELECT DISTINCT ${named(columns, dialect).join(", ")} ${tail}`, rows, orderBy, outer)
    : rows;
}

/** PostgreSQL locks the rows of a plain join. For the rest, the lock goes on a subquery of each table. */
function writeFrom(
  joins: { source: Opened; isOptional: boolean; on?: string }[],
  locks: boolean,
  isPlain: boolean,
): { from: string; lock: string } {
  const locked: string[] = [];
  const parts = joins.map(({ source: { sql, alias, isTable }, isOptional, on }, index) => {
    const isInner = locks && isTable && (isOptional || !isPlain);
    if (locks && isTable && !isInner) locked.push(alias);
    const table = `${isInner ? `(SELECT * FROM ${sql} FOR UPDATE)` : sql} ${alias}`;
    // A comma would hide the tables before it from a later ON, and SQLite never reorders a CROSS JOIN.
    return index === 0 ? table : `${isOptional ? "LEFT JOIN" : "JOIN"} ${table} ON ${on ?? "1 = 1"}`;
  });
  return { from: parts.join(" "), lock: locked.length > 0 ? ` FOR UPDATE OF ${locked.join(", ")}` : "" };
}

/** Rows that DISTINCT or UNION has made, and that have nothing but their columns to be sorted by. */
function wrap(sql: string, inner: Operand, orderBy: Query["orderBy"], { translation, dialect }: Scope): Operand {
  const alias = translation.newAlias();
  const columns = inner.columns.map((column, index) => ({
    ...column,
    sql: `${alias}.c${index}`,
    isLiteral: false,
    stored: undefined,
  }));
  const asked = orderBy.map(({ value, isDescending }) => ({
    value:
      columns[inner.indexOf(value)] ??
      fail(Code.INVALID, "with DISTINCT or UNION, ORDER BY takes only selected columns"),
    isDescending,
  }));
  return {
    columns,
    order: [...asked, ...columns.map((value) => ({ value, isDescending: false }))],
    isOneRow: false,
    isPlain: false,
    hasSeek: false,
    mayBeMany: inner.mayBeMany,
    select: (items, order) => `SELECT ${items.join(", ")} FROM (${sql}) ${alias}${writeOrder(dialect, order)}`,
    indexOf: inner.indexOf,
  };
}

function picksByValue(node: Expression): boolean {
  if (node.kind === "or") return node.operands.every((each) => conjunctsOf(each).some(picksByValue));
  if (node.kind !== "compare") return node.kind === "in";
  return node.operator === "=" && [...node.left, ...node.right].some(({ kind }) => kind !== "column");
}

function named(values: Typed[], dialect: Dialect): string[] {
  return values.map((value, index) => `${distinguished(dialect, value, false)} AS c${index}`);
}

function positionOf(text: string, columns: Typed[]): number {
  const index = Number(text) - 1;
  return columns[index] ? index : fail(Code.INVALID, `there is no column number ${text} in the select list`);
}
