import { INVALID_CHARACTER_ERR, NAMESPACE_ERR, NODE_ELEMENT } from "./constants.ts";
import type { XMLDOMElement } from "./dom/element.ts";
import type { XMLDOMNode } from "./dom/node.ts";
import { ATTRIBUTES, FIRST, MARKUP, NAMESPACE, NEXT, PARENT } from "./dom/slots.ts";
import { domError } from "./errors.ts";
import { baseNameOf, describeCharacter, findIllegalCharacter, prefixDeclaredBy, prefixOf } from "./names.ts";
import { NamespaceScope } from "./namespace-scope.ts";

const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const escapeCharacter = (character: string): string => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`;

export const escapeText = (text: string): string => text.replace(/[&<>\r]/g, escapeCharacter);

/** A parser would make blanks of bare tabs and line ends. */
export function writeAttribute(name: string, value: string): string {
  return `${name}="${value.replace(/[&<>"\t\n\r]/g, escapeCharacter)}"`;
}

/** The markup of a node, with the namespace declarations that it needs in order to stand alone. */
export function serialize(root: XMLDOMNode): string {
  const scope = new NamespaceScope();
  const marks: number[] = [];
  let markup = "";
  for (let node = root; ; node = node[NEXT]!) {
    for (; ; node = node[FIRST]!) {
      const own = node[MARKUP]();
      marks.push(scope.mark);
      markup += own ?? (node.nodeType === NODE_ELEMENT ? writeStartTag(node as XMLDOMElement, scope) : "");
      if (own !== undefined || !node[FIRST]) break;
    }
    for (; ; node = node[PARENT]!) {
      scope.restore(marks.pop()!);
      if (node.nodeType === NODE_ELEMENT && node[FIRST]) markup += `</${node.nodeName}>`;
      if (node === root) return checkCharacters(markup);
      if (node[NEXT]) break;
    }
  }
}

function writeStartTag(element: XMLDOMElement, scope: NamespaceScope): string {
  const attributes = element[ATTRIBUTES] ?? [];
  /** The prefixes that this tag declares or relies on. */
  const taken: string[] = [];
  let declarations = "";
  let written = "";

  function claim(prefix: string, namespace: string): boolean {
    if (scope.find(prefix) !== namespace) {
      if (taken.includes(prefix)) return false;
      scope.bind(prefix, namespace);
      declarations += ` ${writeAttribute(prefix ? `xmlns:${prefix}` : "xmlns", namespace)}`;
    }
    taken.push(prefix);
    return true;
  }

  for (const { name, value, specified } of attributes) {
    const prefix = prefixDeclaredBy(name);
    if (prefix === undefined || !specified) continue;
    scope.bind(prefix, value);
    taken.push(prefix);
  }
  const namespace = element[NAMESPACE];
  // A page may put an element that has no namespace into one, by setting `xmlns`.
  if (namespace !== undefined && !claim(prefixOf(element.tagName), namespace) && namespace !== "")
    throw domError("xml", NAMESPACE_ERR, `<${element.tagName}> is in ${namespace}, but declares another namespace`);

  for (const attribute of attributes) {
    if (!attribute.specified) continue;
    let { name } = attribute;
    const uri = attribute[NAMESPACE];
    if (uri && prefixDeclaredBy(name) === undefined) {
      let prefix = prefixOf(name);
      for (let count = 1; prefix === "" || !claim(prefix, uri); count++) prefix = `ns${count}`;
      name = `${prefix}:${baseNameOf(name)}`;
    }
    written += ` ${writeAttribute(name, attribute.value)}`;
  }
  return `<${element.tagName}${declarations}${written}${element[FIRST] ? ">" : "/>"}`;
}

function checkCharacters(markup: string): string {
  const illegal = findIllegalCharacter(markup);
  if (illegal < 0) return markup;
  const before = JSON.stringify(markup.slice(Math.max(0, illegal - 30), illegal));
  const reason = `XML has no way to write the character ${describeCharacter(markup, illegal)}, which follows ${before}`;
  throw domError("xml", INVALID_CHARACTER_ERR, reason);
}
