/** The values of `parseError.errorCode`. */
export const FAULT = { malformed: 1, invalid: 2, missing: 3, encoding: 4, limit: 5 } as const;

/** The text of a document or an entity, with its line ends made `\n`. */
export interface Source {
  text: string;
  /** The file that it is, or lies in; null for a string, a request or a reply. */
  url: string | null;
  /** For an internal entity, whose text has no lines of its own: where it is referred to. */
  origin?: Place;
}

export interface Place {
  source: Source;
  offset: number;
}

/** Why a document did not load. It ends the parse, and becomes `parseError`. */
export class XmlFault extends Error {
  readonly code: number;
  readonly url: string | null = null;
  readonly line: number = -1;
  readonly column: number = -1;

  constructor(code: number, reason: string, place?: Place) {
    super(reason);
    this.code = code;
    if (!place) return;
    while (place.source.origin) place = place.source.origin;
    const { source, offset } = place;
    let lineStart = 0;
    this.line = 1;
    for (let end; (end = source.text.indexOf("\n", lineStart)) >= 0 && end < offset; lineStart = end + 1) this.line++;
    this.column = offset - lineStart + 1;
    this.url = source.url;
  }
}

export function malformed(reason: string, source: Source, offset: number): XmlFault {
  return new XmlFault(FAULT.malformed, reason, { source, offset });
}

export function invalid(reason: string, place: Place): XmlFault {
  return new XmlFault(FAULT.invalid, reason, place);
}
