import type * as t from "@babel/types";
import { CompletionItemKind } from "vscode-languageserver";
import type { Scopes } from "../../../../page/analyze/scope/model.ts";
import { isMember, keyOf } from "../../../../page/parse/ast.ts";
import type { Offer } from "./offer.ts";

const VARIABLES = {
  AUTH_TYPE: "How the server checked the visitor's password, if it did.",
  CONTENT_LENGTH: "The length of the request's body, in bytes.",
  CONTENT_TYPE: "The type of the request's body.",
  GATEWAY_INTERFACE: "Always CGI/1.1.",
  HTTPS: "ON or OFF.",
  HTTP_COOKIE: "The Cookie header. atp.cookie(name) reads one cookie.",
  HTTP_HOST: "The Host header.",
  HTTP_REFERER: "The Referer header.",
  HTTP_USER_AGENT: "The User-Agent header.",
  PATH_INFO: "What follows the page's name in the path.",
  QUERY_STRING: "What follows the ? in the URL, not decoded.",
  REMOTE_ADDR: "The visitor's IP address.",
  REMOTE_USER: "The user whose password the server checked.",
  REQUEST_METHOD: "The method, such as GET or POST.",
  SCRIPT_NAME: "The page's path, as the browser sees it.",
  SERVER_NAME: "The name by which the server was asked.",
  SERVER_PORT: "The server's port.",
  SERVER_PROTOCOL: "The version of HTTP.",
  SERVER_SOFTWARE: "Always atpc.",
};

/** The type of `atp.request` takes any name, so it lists none of these. */
export function offerCgiVariables(object: t.Node, scopes: Scopes): Offer[] {
  if (!isMember(object) || keyOf(object) !== "request" || scopes.freeName(object.object) !== "atp") return [];
  const kind = CompletionItemKind.Constant;
  return Object.entries(VARIABLES).map(([label, about]) => ({ label, kind, detail: "CGI variable", about }));
}
