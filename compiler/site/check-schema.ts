import type { Node } from "jsonc-parser";
import { repeatedConfigKey, unknownConfigKey, wrongConfigValue } from "../diagnostics/catalogue/site.ts";
import type { Report } from "../diagnostics/diagnostic.ts";
import { closest } from "./closest.ts";
import type { SourceFile, Span } from "../diagnostics/source-file.ts";

/** The part of JSON Schema that the configuration's schema uses. */
export interface Schema {
  type?: "object" | "array" | "string" | "boolean" | "number" | "integer";
  enum?: string[];
  default?: unknown;
  /** Beside a `pattern`, this completes "must be ...". */
  description?: string;
  pattern?: string;
  format?: string;
  minimum?: number;
  maximum?: number;
  items?: Schema;
  minItems?: number;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | false;
  propertyNames?: Schema;
}

/** A kind of string that takes more than a pattern to check. */
export interface Format {
  /** Completes "must be ...". */
  wanted: string;
  /** The string in its normal form; undefined if it is wrong. */
  read(text: string): string | undefined;
  candidates?(): Iterable<string>;
}

export interface Checker {
  file: SourceFile;
  formats: Record<string, Format>;
  report: Report;
}

/** The value of `node`, with defaults filled in. What is wrong is reported and gives way to its default. */
export function checkValue(node: Node, schema: Schema, name: string, checker: Checker): unknown {
  const format = schema.format ? checker.formats[schema.format] : undefined;
  if (fits(node, schema)) {
    if (node.type === "object") return checkObject(node, schema, name, checker);
    if (node.type === "array") {
      const items = node.children!.map((item) => checkValue(item, schema.items!, `${name}[]`, checker));
      return items.includes(undefined) ? defaultOf(schema) : items;
    }
    const value = format ? format.read(node.value) : node.value;
    if (value !== undefined) return value;
  }
  const meant = node.type === "string" ? closest(node.value, schema.enum ?? format?.candidates?.() ?? []) : undefined;
  const subject = name ? `"${name}"` : "the configuration";
  checker.report.add(wrongConfigValue(spanOf(node, checker), subject, format?.wanted ?? describe(schema), meant));
  return defaultOf(schema);
}

export function defaultOf(schema: Schema): unknown {
  return schema.properties ? Object.fromEntries(defaultEntries(schema)) : structuredClone(schema.default);
}

function defaultEntries({ properties = {} }: Schema): [string, unknown][] {
  return Object.entries(properties)
    .filter(([, member]) => "default" in member)
    .map(([key, member]) => [key, defaultOf(member)]);
}

function checkObject(node: Node, schema: Schema, name: string, checker: Checker): object {
  const { properties = {}, additionalProperties, propertyNames } = schema;
  const values = new Map(defaultEntries(schema));
  const seen = new Map<string, Span>();
  for (const [keyNode, valueNode] of node.children!.map((property) => property.children!)) {
    const key: string = keyNode.value;
    const at = spanOf(keyNode, checker);
    const member = Object.hasOwn(properties, key) ? properties[key] : additionalProperties;
    const first = seen.get(key.toLowerCase());
    if (!member) {
      const known = Object.keys(properties).filter((each) => !each.startsWith("$"));
      checker.report.add(unknownConfigKey(at, key, closest(key, known), known));
      continue;
    }
    const keyFormat = propertyNames?.format ? checker.formats[propertyNames.format] : undefined;
    if (first) checker.report.add(repeatedConfigKey(at, key, first));
    else if (keyFormat && keyFormat.read(key) === undefined) {
      const meant = closest(key, keyFormat.candidates?.() ?? []);
      checker.report.add(wrongConfigValue(at, `a key of "${name}"`, keyFormat.wanted, meant));
    } else if (propertyNames && !fits(keyNode, propertyNames)) {
      checker.report.add(wrongConfigValue(at, `a key of "${name}"`, describe(propertyNames)));
    } else values.set(key, checkValue(valueNode, member, name ? `${name}.${key}` : key, checker));
    seen.set(key.toLowerCase(), at);
  }
  return Object.fromEntries([...values].filter(([, value]) => value !== undefined));
}

function fits({ type, value, children }: Node, schema: Schema): boolean {
  if (schema.enum) return schema.enum.includes(value);
  if (schema.type === "integer" ? !Number.isInteger(value) : type !== (schema.type ?? type)) return false;
  if (type === "number") return value >= (schema.minimum ?? -Infinity) && value <= (schema.maximum ?? Infinity);
  if (type === "array") return children!.length >= (schema.minItems ?? 0);
  return !schema.pattern || new RegExp(schema.pattern).test(value);
}

function describe(schema: Schema): string {
  if (schema.enum) return schema.enum.map((choice) => `"${choice}"`).join(" or ");
  if (schema.pattern) return schema.description!;
  const { minimum, maximum, minItems } = schema;
  const range = (minimum === undefined ? "" : ` from ${minimum}`) + (maximum === undefined ? " up" : ` to ${maximum}`);
  const kinds = {
    object: "an object",
    array: minItems ? "a list that is not empty" : "a list",
    string: "a string",
    boolean: "true or false",
    number: `a number${range}`,
    integer: `a whole number${range}`,
  };
  return kinds[schema.type!];
}

function spanOf({ offset, length }: Node, { file }: Checker): Span {
  return file.span(offset, offset + length);
}
