import { type SqlType, TIMESTAMP, typeName } from "../values/types.ts";
import type { Aggregate, Expression } from "./ast.ts";
import { parseCondition } from "./conditions.ts";
import { parseQuery } from "./queries.ts";
import type { Reader } from "./reader.ts";
import {
  finishTemporalType,
  isAtRange,
  parseField,
  parseRange,
  parseTemporalType,
  parseType,
  skipCollation,
} from "./types.ts";

export function parseValue(reader: Reader): Expression {
  let left = parseSum(reader);
  while (reader.take("||")) left = { kind: "concatenate", left, right: parseSum(reader) };
  return left;
}

function parseSum(reader: Reader): Expression {
  let left = parseProduct(reader);
  for (let operator; (operator = reader.takeOneOf("+", "-"));) {
    left = { kind: "arithmetic", operator, left, right: parseProduct(reader) };
  }
  return left;
}

function parseProduct(reader: Reader): Expression {
  let left = parsePower(reader);
  for (let operator; (operator = reader.takeOneOf("*", "/"));) {
    left = { kind: "arithmetic", operator, left, right: parsePower(reader) };
  }
  return left;
}

function parsePower(reader: Reader): Expression {
  const left = parseSigned(reader);
  if (!reader.take("**")) return left;
  return { kind: "arithmetic", operator: "**", left, right: reader.nested(() => parsePower(reader)) };
}

export function parseSigned(reader: Reader): Expression {
  const sign = reader.takeOneOf("+", "-");
  if (!sign) return parseSuffixes(reader, parsePrimary(reader));
  const operand = reader.nested(() => parseSigned(reader));
  if (sign === "+") return operand;
  const isLiteral = operand.kind === "number" && operand.text[0] !== "-";
  return isLiteral ? { kind: "number", text: `-${operand.text}` } : { kind: "negate", operand };
}

function parseSuffixes(reader: Reader, primary: Expression): Expression {
  let operand = primary;
  if (isAtRange(reader)) operand = { kind: "extend", operand, ...parseRange(reader) };
  if (reader.take("units")) operand = { kind: "units", operand, field: parseField(reader) };
  skipCollation(reader);
  return operand;
}

function parsePrimary(reader: Reader): Expression {
  const { kind, text } = reader.token;
  if (kind === "number" || kind === "string") return { kind, text: reader.next().text };
  if (kind === "parameter") return parseParameter(reader);
  if (reader.is("(")) {
    return reader.parenthesized(() =>
      reader.is("select") ? { kind: "subquery", query: parseQuery(reader) } : parseCondition(reader, true),
    );
  }
  if (reader.take("null")) return { kind: "null" };
  if (reader.takeOneOf("current", "current_timestamp")) return { kind: "current" };
  if (reader.take("case")) return reader.nested(() => parseCase(reader));
  if (reader.is("date", "time", "timestamp", "datetime", "interval") && reader.peek().kind === "string") {
    reader.next();
    return { kind: "temporal", text: reader.string(), type: finishTemporalType(reader, text) };
  }
  const name = reader.name("a value");
  if (reader.is("(")) return reader.parenthesized(() => parseCall(reader, name));
  return reader.take(".") ? { kind: "column", table: name, name: reader.name("a column") } : { kind: "column", name };
}

function parseParameter(reader: Reader): Expression {
  const name = reader.shortName();
  if (reader.take("indicator") && reader.token.kind !== "parameter") reader.expected("an indicator, such as ?i");
  if (reader.token.kind === "parameter") reader.shortName();
  let type: SqlType | undefined;
  if (reader.take("type", "as")) type = parseTemporalType(reader) ?? reader.expected("a date-time or interval type");
  else if (isAtRange(reader)) {
    const { range, leading } = parseRange(reader);
    type = leading === undefined ? { kind: "datetime", ...range } : { kind: "interval", ...range, leading };
  }
  let index = name ? reader.parameters.findIndex((each) => each.name === name) : -1;
  if (index < 0) index = reader.parameters.push({ name, type }) - 1;
  const known = (reader.parameters[index].type ??= type);
  if (type && typeName(type) !== typeName(known!)) reader.fail(`?${name} is given two types`);
  return { kind: "parameter", index };
}

function parseCase(reader: Reader): Expression {
  const subject = reader.is("when") ? undefined : parseValue(reader);
  const branches = [];
  do {
    reader.expect("when");
    const when: Expression = subject
      ? { kind: "compare", operator: "=", left: [subject], right: [parseValue(reader)] }
      : parseCondition(reader);
    reader.expect("then");
    branches.push({ when, result: parseValue(reader) });
  } while (reader.is("when"));
  const otherwise: Expression = reader.take("else") ? parseValue(reader) : { kind: "null" };
  reader.expect("end");
  return { kind: "case", branches, otherwise };
}

function parseCall(reader: Reader, name: string): Expression {
  if (/^(count|sum|avg|min|max)$/.test(name)) {
    const isDistinct = reader.takeOneOf("all", "distinct") === "distinct";
    const operand = name === "count" && !isDistinct && reader.take("*") ? undefined : parseValue(reader);
    return { kind: "aggregate", name: name as Aggregate, isDistinct, operand };
  }
  if (name === "trim") return parseTrim(reader);
  const operand = parseValue(reader);
  const args = [operand];
  if (name === "cast") {
    reader.expect("as");
    return { kind: "cast", operand, type: parseType(reader) };
  }
  if (name === "extend")
    return { kind: "extend", operand, ...(reader.take(",") ? parseRange(reader) : { range: TIMESTAMP }) };
  if (name === "dateformat") {
    return {
      kind: "dateformat",
      operand,
      format: reader.take(",") ? reader.expectOneOf("default", "usa", "european") : "default",
    };
  }
  if (name === "substring" || name === "position") {
    reader.expect(name === "substring" ? "from" : "in");
    args.push(parseValue(reader));
    if (reader.take(name === "substring" ? "for" : ",")) args.push(parseValue(reader));
  } else while (reader.take(",")) args.push(parseValue(reader));
  return { kind: "call", name, args };
}

function parseTrim(reader: Reader): Expression {
  const side = reader.takeOneOf("leading", "trailing", "both") ?? "both";
  const first = reader.is("from") ? undefined : parseValue(reader);
  return reader.take("from")
    ? { kind: "trim", side, character: first, operand: parseValue(reader) }
    : { kind: "trim", side, operand: first! };
}
