import type { Dynamic } from "../../../support/dynamic.ts";
import { INVALID_CHARACTER_ERR, NAMESPACE_ERR } from "../constants.ts";
import { domError } from "../errors.ts";
import { baseNameOf, findIllegalCharacter, isName, prefixOf, XML_NAMESPACE, XMLNS_NAMESPACE } from "../names.ts";
import { XMLDOMNode } from "./node.ts";
import { NAMESPACE, type Owner } from "./slots.ts";

/** An element or an attribute: a node whose name can be in a namespace. */
export abstract class NamedNode extends XMLDOMNode {
  readonly #name: string;
  declare [NAMESPACE]: string | undefined;

  constructor(owner: Owner, name: string, namespace: string | undefined) {
    super(owner);
    this.#name = name;
    this[NAMESPACE] = namespace;
  }

  get nodeName(): string {
    return this.#name;
  }

  override get namespaceURI(): Dynamic {
    return this[NAMESPACE] || null;
  }

  override get prefix(): Dynamic {
    return prefixOf(this.#name) || null;
  }
}

export function toName(value: unknown, method: string): string {
  const name = value === undefined ? "" : String(value);
  if (isName(name) && findIllegalCharacter(name) < 0) return name;
  throw domError(method, INVALID_CHARACTER_ERR, `${JSON.stringify(name)} is not an XML name`);
}

/** The namespace that a page gives for `name`; undefined if it gives none. */
export function toNamespace(value: unknown, name: string, method: string): string | undefined {
  const namespace = String(value ?? "");
  if (namespace === "") return undefined;
  const prefix = name === "xmlns" ? name : prefixOf(name);
  const base = baseNameOf(name);
  const isQualified = isName(base) && !base.includes(":");
  const keepsReserved =
    (prefix === "xml") === (namespace === XML_NAMESPACE) && (prefix === "xmlns") === (namespace === XMLNS_NAMESPACE);
  if (isQualified && keepsReserved) return namespace;
  throw domError(method, NAMESPACE_ERR, `${name} cannot be a name in the namespace ${namespace}`);
}
