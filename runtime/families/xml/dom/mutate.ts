// Changes to the tree that a page asks for, with the DOM's rules.
import {
  HIERARCHY_REQUEST_ERR,
  NO_MODIFICATION_ALLOWED_ERR,
  NODE_CDATA_SECTION,
  NODE_COMMENT,
  NODE_DOCUMENT,
  NODE_DOCUMENT_FRAGMENT,
  NODE_DOCUMENT_TYPE,
  NODE_ELEMENT,
  NODE_ENTITY_REFERENCE,
  NODE_PROCESSING_INSTRUCTION,
  NODE_TEXT,
  NODE_XML_DECL,
  NOT_FOUND_ERR,
  WRONG_DOCUMENT_ERR,
} from "../constants.ts";
import { domError } from "../errors.ts";
import { childrenOf, linkChild, unlinkChild } from "./links.ts";
import type { XMLDOMNode } from "./node.ts";
import { updateSearches } from "./search.ts";
import { FIRST, IS_READ_ONLY, NEXT, OWNER, PARENT } from "./slots.ts";

const ANYWHERE = [NODE_ELEMENT, NODE_COMMENT, NODE_PROCESSING_INSTRUCTION];
const IN_ELEMENT = [...ANYWHERE, NODE_TEXT, NODE_CDATA_SECTION, NODE_ENTITY_REFERENCE];
const IN_DOCUMENT = [...ANYWHERE, NODE_DOCUMENT_TYPE, NODE_XML_DECL];

export function isNode(value: unknown): value is XMLDOMNode {
  return typeof value === "object" && value !== null && OWNER in value;
}

export function checkWritable(node: XMLDOMNode, method: string): void {
  if (node[IS_READ_ONLY]) throw domError(method, NO_MODIFICATION_ALLOWED_ERR, `${node.nodeName} is read-only here`);
}

export function checkSameDocument(node: XMLDOMNode, other: XMLDOMNode, method: string): void {
  if (node[OWNER] === other[OWNER]) return;
  throw domError(method, WRONG_DOCUMENT_ERR, `${other.nodeName} belongs to another document; copy it with importNode`);
}

export function childOf(parent: XMLDOMNode, value: unknown, method: string): XMLDOMNode {
  checkWritable(parent, method);
  if (isNode(value) && value.parentNode === parent) return value;
  throw domError(method, NOT_FOUND_ERR, `the node is not a child of ${parent.nodeName}`);
}

/** Puts `node` before `next`, or last, in place of `replaced` if that is given. All is checked before anything moves. */
export function insert(
  parent: XMLDOMNode,
  node: unknown,
  next: XMLDOMNode | null,
  method: string,
  replaced?: XMLDOMNode,
): void {
  const refuse = (reason: string): Error => domError(method, HIERARCHY_REQUEST_ERR, reason);
  checkWritable(parent, method);
  if (!isNode(node)) throw refuse(`${String(node)} is not a node`);
  checkSameDocument(parent, node, method);
  if (node.parentNode) checkWritable(node.parentNode, method);
  for (let above: XMLDOMNode | null = parent; above; above = node[FIRST] && above[PARENT]) {
    if (above === node) throw refuse(`${node.nodeName} cannot be put inside itself`);
  }
  const added = node.nodeType === NODE_DOCUMENT_FRAGMENT ? childrenOf(node) : [node];
  const allowed = typesAllowedIn(parent.nodeType);
  const misfit = added.find(({ nodeType }) => !allowed.includes(nodeType));
  if (misfit) throw refuse(`a node of type ${misfit.nodeTypeString} cannot be a child of ${parent.nodeName}`);
  if (next === node) next = node[NEXT];
  if (parent.nodeType === NODE_DOCUMENT) {
    const children = childrenOf(parent).filter((child) => child !== node && child !== replaced);
    for (const type of [NODE_ELEMENT, NODE_DOCUMENT_TYPE, NODE_XML_DECL]) {
      const [, second] = [...children, ...added].filter(({ nodeType }) => nodeType === type);
      if (second) throw refuse(`a document can have only one node of type ${second.nodeTypeString}`);
    }
  }
  if (replaced) detach(replaced);
  for (const child of added) attach(parent, child, next);
}

export function attach(parent: XMLDOMNode, child: XMLDOMNode, next: XMLDOMNode | null): void {
  detach(child);
  linkChild(parent, child, next);
  updateSearches(child, "added");
  parent[OWNER].changes++;
}

export function detach(child: XMLDOMNode): void {
  updateSearches(child, "removing");
  unlinkChild(child);
}

export function detachChildren(parent: XMLDOMNode): void {
  for (const child of childrenOf(parent).reverse()) detach(child);
}

function typesAllowedIn(type: number): readonly number[] {
  return type === NODE_DOCUMENT
    ? IN_DOCUMENT
    : type === NODE_ELEMENT || type === NODE_DOCUMENT_FRAGMENT
      ? IN_ELEMENT
      : [];
}
