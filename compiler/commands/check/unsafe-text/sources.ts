import type * as t from "@babel/types";
import { isMember, keyOf } from "../../../page/parse/ast.ts";
import { nameOf, valuesOf } from "../constants.ts";
import { isTextlessColumn } from "./columns.ts";
import { type Source, type Taint, taintFrom } from "./taint.ts";
import type { Trace } from "./trace.ts";

/** Members that give what a server sent, with the families that have them. */
const REPLIES: [member: RegExp, family: RegExp][] = [
  [/^reply$/, /^(pathway|tuxedo)$/],
  [/^(response(Text|Binary|XML|HeaderNames)|statusText|getResponseHeader|read)$/, /^network$/],
];

/** Numbers, and the CGI variables that a visitor cannot choose. */
const SAFE_MEMBERS = new Set(
  `length data_length nodeType error user_return_code REQUEST_METHOD REMOTE_ADDR REMOTE_PORT REMOTE_USER AUTH_TYPE SCRIPT_NAME HTTPS
  SERVER_PORT SERVER_PROTOCOL SERVER_SOFTWARE GATEWAY_INTERFACE CONTENT_LENGTH`.split(/\s+/),
);

/** The taint that `object.key`, written at `node`, brings into the page. */
export function sourceOf(node: t.Node, object: t.Node, key: string | undefined, trace: Trace): Taint {
  const { flow, links, scopes } = trace.facts;
  if (key === undefined || !flow.of(object).has("native")) return undefined;
  if (key === "request" && isAtp(object, trace)) return taintFrom({ node, from: "the request" });
  if (key === "column_value") {
    const use = scopes.parents.get(node)!;
    const column = isMember(use) && use.object === node ? nameOf(use) : undefined;
    const isSafe = column !== undefined && isTextlessColumn(object, column, trace.facts);
    return isSafe ? undefined : taintFrom({ node, from: "the database" });
  }
  const isReply = REPLIES.some(
    ([member, family]) => member.test(key) && links.families.some(({ name }) => family.test(name)),
  );
  return isReply && !trace.latest.get(object) ? taintFrom({ node, from: "a reply" }) : undefined;
}

/** Whether a call such as `firstValue("select count(*) ...")` gives just a column of its own statement that has no text. */
export function isTextlessResult(call: t.Node, result: Taint, { facts }: Trace): boolean {
  if (result?.any.from !== "the database" || (result.html ?? result.any) !== result.any) return false;
  const { node } = result.any;
  const column = isMember(node) && keyOf(node.object) === "column_value" ? nameOf(node) : undefined;
  const isReturned = facts.scopes.parents.get(node)?.type === "ReturnStatement";
  return isReturned && column !== undefined && isTextlessColumn(call, column, facts);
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
