import type { Action, Expression, Insert, Query, Statement, Target } from "./ast.ts";
import { parseCondition } from "./conditions.ts";
import { parseAlter, parseCreate, parseDrop, skipStatement } from "./definitions.ts";
import { parseAccessOption, parseQuery } from "./queries.ts";
import { Reader } from "./reader.ts";
import { parseValue } from "./values.ts";

/** One SQL/MP statement. Throws an `SqlError` with its offset. */
export function parseStatement(text: string): Statement {
  const reader = new Reader(text);
  const action = parseAction(reader);
  reader.take(";");
  if (reader.token.kind !== "end") reader.expected("the end of the statement");
  return { action, parameters: reader.parameters };
}

export function parseConditionText(text: string): Expression {
  return parseCondition(new Reader(text));
}

export function parseAction(reader: Reader): Action {
  if (reader.is("select", "(")) return { kind: "select", query: parseQuery(reader) };
  if (reader.take("insert")) return parseInsert(reader);
  if (reader.take("update", "statistics") || reader.take("update", "all", "statistics")) return skipStatement(reader);
  if (reader.take("update")) return parseUpdate(reader);
  if (reader.take("delete")) {
    reader.expect("from");
    return { kind: "delete", ...parseTarget(reader, reader.objectName()) };
  }
  if (reader.take("create")) return parseCreate(reader);
  if (reader.take("drop")) return parseDrop(reader);
  if (reader.take("alter")) return parseAlter(reader);
  if (reader.take("comment", "on") || reader.take("help", "text")) return skipStatement(reader);
  if (reader.take("control")) return parseControl(reader);
  if (reader.take("lock", "table")) {
    const table = reader.objectName();
    reader.take("in");
    const isExclusive = reader.expectOneOf("share", "exclusive") === "exclusive";
    reader.expect("mode");
    return { kind: "lock", table, isExclusive };
  }
  if (reader.take("unlock", "table")) return { kind: "no-effect", type: 7, table: reader.objectName() };
  if (reader.take("free", "resources")) {
    reader.take("auditonly");
    return { kind: "free-resources" };
  }
  if (reader.take("get", "version")) {
    skipStatement(reader);
    return { kind: "get-version" };
  }
  const verb = reader.takeOneOf("begin", "commit", "rollback") ?? reader.expected("a statement, such as SELECT");
  reader.take("work");
  return { kind: "work", verb };
}

function parseInsert(reader: Reader): Insert {
  reader.expect("into");
  const table = reader.objectName();
  let columns: string[] | undefined;
  if (reader.is("(") && reader.peek().text !== "select" && !reader.take("(", "*", ")")) {
    columns = reader.parenthesized(() => reader.list(() => (reader.take("*") ? "*" : reader.name("a column"))));
  }
  const source: Expression[] | Query = reader.take("values")
    ? reader.parenthesized(() => reader.list(() => parseValue(reader)))
    : parseQuery(reader);
  let returnsSyskey = false;
  for (;;) {
    if (reader.take("returning")) {
      if (reader.token.kind === "parameter") reader.shortName();
      else reader.expect("lastsyskey");
      returnsSyskey = true;
    } else if (!reader.takeOneOf("append", "anywhere") && !parseAccessOption(reader)) {
      return { kind: "insert", table, columns, source, returnsSyskey };
    }
  }
}

function parseUpdate(reader: Reader): Action {
  const table = reader.objectName();
  reader.expect("set");
  const assignments = reader.list(() => {
    let column = reader.name("a column");
    if (reader.take(".")) column = reader.name("a column");
    reader.expect("=");
    return { column, value: parseValue(reader) };
  });
  return { kind: "update", assignments, ...parseTarget(reader, table) };
}

function parseTarget(reader: Reader, table: string): Target {
  const target: Target = { table };
  if (reader.take("where", "current", "of")) target.cursor = reader.name("the name of a cursor");
  else if (reader.take("where")) target.where = parseCondition(reader);
  parseAccessOption(reader);
  return target;
}

/** Of all the options, only the wait for locks means anything here. */
function parseControl(reader: Reader): Action {
  const isTable = reader.expectOneOf("table", "query", "executor") === "table";
  const table = !isTable || reader.take("*") ? undefined : reader.objectName();
  let seconds: number | null | undefined;
  while (!reader.isAtEnd) {
    if (reader.take("return", "if", "locked")) seconds = 0;
    else if (reader.take("wait", "if", "locked") || reader.take("timeout", "default")) seconds = null;
    else if (reader.take("timeout")) {
      const isForever = reader.take("-");
      if (reader.token.kind !== "number") reader.expected("a number of seconds");
      seconds = Number(reader.next().text);
      if (isForever) seconds = Infinity;
    } else reader.next();
  }
  return { kind: "control", table, seconds };
}
