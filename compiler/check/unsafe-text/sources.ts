import type * as t from "@babel/types";
import { constantString, isCall, isMember, keyOf, shapeOf } from "../../parse/ast.ts";
import { valuesOf } from "../constants.ts";
import { type Source, type Taint, taintFrom } from "./taint.ts";
import { nameOf, type Trace } from "./trace.ts";

/** Members that give what a server sent, with the families that have them. */
const REPLIES: [member: RegExp, family: RegExp][] = [
  [/^reply$/, /^(pathway|tuxedo)$/],
  [/^(response(Text|Binary|XML|HeaderNames)|statusText|getResponseHeader|read)$/, /^network$/],
];

/** Numbers, and the CGI variables that a visitor cannot choose. */
const SAFE_MEMBERS = new Set(
  `length nodeType error user_return_code REQUEST_METHOD REMOTE_ADDR REMOTE_PORT REMOTE_USER AUTH_TYPE SCRIPT_NAME HTTPS
  SERVER_PORT SERVER_PROTOCOL SERVER_SOFTWARE GATEWAY_INTERFACE CONTENT_LENGTH`.split(/\s+/),
);

/** The taint that `object.key`, written at `node`, brings into the page. */
export function sourceOf(node: t.Node, object: t.Node, key: string | undefined, trace: Trace): Taint {
  const { flow, links } = trace.facts;
  if (key === undefined || !flow.of(object).has("native")) return undefined;
  if (key === "request" && isAtp(object, trace)) return taintFrom({ node, from: "the request" });
  if (key === "column_value")
    return isNumericColumn(node, object, trace) ? undefined : taintFrom({ node, from: "the database" });
  const isReply = REPLIES.some(
    ([member, family]) => member.test(key) && links.families.some(({ name }) => family.test(name)),
  );
  return isReply && !trace.latest.get(object) ? taintFrom({ node, from: "a reply" }) : undefined;
}

export function isWholeRequest({ node, from }: Source): boolean {
  return from === "the request" && (node.type === "Identifier" ? node.name : keyOf(node)) === "request";
}

export function isSafeMember(key: string | undefined): boolean {
  return key !== undefined && SAFE_MEMBERS.has(key);
}

/** `atp`, or a variable that is given it. */
export function isAtp(node: t.Node, { facts }: Trace): boolean {
  return [node, ...valuesOf(node, facts)].some((value) => value.type === "Identifier" && value.name === "atp");
}

/** Whether `statement.column_value[n]` is a count, a sum or an average in every statement that the variable holds. */
function isNumericColumn(row: t.Node, statement: t.Node, { facts }: Trace): boolean {
  const use = facts.scopes.parents.get(row)!;
  const index = isMember(use) && use.object === row ? Number(nameOf(use)) : Number.NaN;
  const made = valuesOf(statement, facts).filter(({ type }) => type !== "NullLiteral");
  const isNumeric = (value: t.Node): boolean => {
    const [text] = isCall(value) && keyOf(value.callee) === "SQL" ? value.arguments : [];
    const start = text && (constantString(text) ?? shapeOf(text)[0]);
    const list = typeof start === "string" ? /^\s*select\s(.*?)\sfrom\b/is.exec(start)?.[1] : undefined;
    const columns = list?.replace(/\((?:[^()]|\([^()]*\))*\)/g, "()").split(",") ?? [];
    const upToIt = columns.slice(0, index);
    return (
      !upToIt.some((column) => /(^|\.)\s*\*\s*$/.test(column)) &&
      /^\s*(count|sum|avg)\s*\(\)\s*$/i.test(columns[index] ?? "")
    );
  };
  return made.length > 0 && made.every(isNumeric);
}
