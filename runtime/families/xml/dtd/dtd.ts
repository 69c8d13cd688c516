import { folderOf, isUrl, resolvePath } from "../files/paths.ts";
import type { Budget } from "../read/budget.ts";
import { toSource } from "../read/decode.ts";
import { FAULT, invalid, malformed, type Place, type Source, XmlFault } from "../read/fault.ts";
import { readDeclaration } from "../read/syntax.ts";
import type { Particle } from "./content-model.ts";

export interface DtdOptions {
  budget: Budget;
  validates: boolean;
  /** Gives a file by its path from the site's root. Only a document that is itself a file has this. */
  readFile?(path: string): Uint8Array | undefined;
}

export interface ExternalId {
  publicId?: string;
  systemId?: string;
}

interface Declared {
  place: Place;
  /** It stands outside the document's own text, so a standalone document may not rely on it. */
  isExternal: boolean;
}

export interface Entity extends ExternalId, Declared {
  name: string;
  /** The replacement text of an internal entity. */
  value?: string;
  notation?: string;
}

export type Content =
  { kind: "empty" | "any" } | { kind: "mixed"; names: Set<string> } | { kind: "children"; particle: Particle };

export interface ElementRule extends Declared {
  content: Content;
}

export interface AttributeRule extends Declared {
  name: string;
  /** A keyword such as `CDATA` or `ID`; `""` for an enumeration. */
  type: string;
  choices?: Set<string>;
  presence: "#REQUIRED" | "#IMPLIED" | "#FIXED" | "";
  value?: string;
}

/** The text of an entity, from `start` on. */
export interface Replacement {
  source: Source;
  start: number;
}

/** What a document's DOCTYPE declares. */
export class Dtd {
  readonly options: DtdOptions;
  readonly isStandalone: boolean;
  /** Undefined if the document has no DOCTYPE. */
  name: string | undefined = undefined;
  id: ExternalId = {};
  internalSubset: string | undefined = undefined;
  readonly entities = new Map<string, Entity>();
  readonly parameterEntities = new Map<string, Entity>();
  readonly notations = new Map<string, ExternalId>();
  readonly elements = new Map<string, ElementRule>();
  /** By element, then by attribute. */
  readonly attributes = new Map<string, Map<string, AttributeRule>>();
  /** Whether some part of it was left unread, and may declare what seems to be missing. */
  isIncomplete = false;
  hasParameterReferences = false;
  readonly #files = new Map<string, Replacement>();

  constructor(options: DtdOptions, isStandalone: boolean) {
    this.options = options;
    this.isStandalone = isStandalone;
  }

  /** Notes a broken validity constraint, which matters only when validating. */
  object(reason: string, place: Place): void {
    if (this.options.validates) throw invalid(reason, place);
  }

  /** The parsed entity that `&name;` means; undefined if there is none, and XML 1.0 (4.1) leaves that to validation. */
  findEntity(name: string, place: Place, isInDocument = true): Entity | undefined {
    const entity = this.entities.get(name);
    const fail = (reason: string): XmlFault => malformed(`the entity &${name}; ${reason}`, place.source, place.offset);
    if (!entity) {
      const isSelfContained = this.id.systemId === undefined && !this.hasParameterReferences;
      if (isSelfContained || (this.isStandalone && isInDocument)) throw fail("is not declared");
      this.object(`the entity &${name}; is not declared`, place);
    }
    if (entity?.notation) throw fail("is unparsed, and can only be named by an ENTITY attribute");
    if (entity?.isExternal && this.isStandalone && isInDocument)
      throw fail("is declared outside a standalone document");
    return entity;
  }

  replacementOf(entity: Entity, place: Place): Replacement {
    if (entity.value === undefined) return this.open(entity.systemId!, entity.place, place);
    return { source: { text: entity.value, url: place.source.url, origin: place }, start: 0 };
  }

  /** Whether to go without an external part of the DTD, as XML lets a parser that does not validate. */
  skips(systemId: string): boolean {
    const skips = !this.options.validates && (!this.options.readFile || isUrl(systemId));
    this.isIncomplete ||= skips;
    return skips;
  }

  /** Reads the file that a declaration names. */
  open(systemId: string, declared: Place, used: Place): Replacement {
    const { readFile } = this.options;
    const path = resolvePath(folderOf(declared.source.url ?? ""), unescapePath(systemId));
    const known = path && this.#files.get(path);
    if (known) return known;
    const bytes = path ? readFile?.(path) : undefined;
    if (!path || !bytes) {
      const why = readFile
        ? "is not among the site's DTDs and entities"
        : "is not read: only a document that is loaded from a file can refer to other files";
      throw new XmlFault(FAULT.missing, `"${systemId}" ${why}`, used);
    }
    const source = toSource(bytes, path);
    const file = { source, start: readDeclaration(source, "entity")?.end ?? 0 };
    this.#files.set(path, file);
    return file;
  }
}

/** A system identifier is a URI, where a blank may be `%20`. */
function unescapePath(systemId: string): string {
  try {
    return decodeURI(systemId);
  } catch {
    return systemId;
  }
}
