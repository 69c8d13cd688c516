// The DOM in this process, for tests that need no page.
import { Page } from "../../../runtime/page/page.ts";
import type { Limits, Settings } from "../../../runtime/support/settings.ts";
import { createContext } from "../../../runtime/site/context.ts";
import { DOMDocument } from "../../../runtime/families/xml/index.ts";

export function newPage(limits: Partial<Limits> = {}): Page {
  const defaults = { pageSeconds: 600, outputBytes: 1024, xmlDepth: 1000, xmlEntityBytes: 10 * 1024 * 1024 };
  const settings = { limits: { ...defaults, ...limits } } as Settings;
  const incoming = { method: "GET", scriptName: "/", pathInfo: "", query: "", headers: [], variables: {} };
  return new Page(createContext({ settings }), { ...incoming, body: new Uint8Array() });
}

export function load(text: string, { validates = false, ...limits }: Partial<Limits> & { validates?: boolean } = {}) {
  const document = new DOMDocument(newPage(limits));
  document.validateOnParse = validates;
  document.loadXML(text);
  return document;
}

/** All that a page can learn of a node, as plain data. */
export function treeOf(node: DOMDocument | DOMDocument["documentElement"]): unknown[] {
  const attributes = [...(node.attributes ?? [])].map((each) => [
    each.name,
    each.namespaceURI,
    each.value,
    each.specified,
  ]);
  return [
    node.nodeType,
    node.nodeName,
    node.namespaceURI,
    node.nodeValue,
    attributes,
    [...node.childNodes].map(treeOf),
  ];
}
