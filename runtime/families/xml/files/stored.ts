// What a build carries of a site's XML.
export const RESOURCE_KIND = "xml";

/** Contents in base64, by lower-case path from the site's root. */
export type StoredFiles = Record<string, string>;

/** A document that `load` can name. `files` has it, and the DTDs and entities that it leads to. */
export interface StoredDocument {
  path: string;
  files: StoredFiles;
}

export interface XmlSupply {
  /** The folders that have pages, but for the root. Each ends in a slash; the longest is first. */
  folders: string[];
  /** The site's DTDs. A saved document can name one, and no build knows what will be saved. */
  dtds: StoredFiles;
}
