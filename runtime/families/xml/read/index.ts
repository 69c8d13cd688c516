import { XMLDOMComment } from "../dom/character-data.ts";
import { XMLDOMDocumentType } from "../dom/doctype.ts";
import { XMLDecl, XMLDOMProcessingInstruction } from "../dom/instruction.ts";
import { linkChild } from "../dom/links.ts";
import type { XMLDOMNode } from "../dom/node.ts";
import { OWNER } from "../dom/slots.ts";
import type { DtdOptions } from "../dtd/dtd.ts";
import { type BuildOptions, TreeBuilder } from "./build-tree.ts";
import { FAULT, type Source, XmlFault } from "./fault.ts";
import { Markup } from "./markup.ts";
import { type Outer, readEpilog, readProlog } from "./prolog.ts";

/** Gives an empty document the nodes of `source`. Throws an `XmlFault`, and may then have given it some. */
export function readDocument(source: Source, document: XMLDOMNode, options: DtdOptions & BuildOptions): void {
  try {
    readParts(source, document, options);
  } catch (error) {
    if (!(error instanceof RangeError) || !/call stack/.test(error.message)) throw error;
    throw new XmlFault(
      FAULT.limit,
      "the document nests deeper than this host can follow, whatever limits.xmlDepth allows",
    );
  }
}

function readParts(source: Source, document: XMLDOMNode, options: DtdOptions & BuildOptions): void {
  const owner = document[OWNER];
  const { declaration, parts, dtd, end } = readProlog(source, options);
  owner.dtd = dtd.name === undefined ? undefined : dtd;
  const markup = new Markup(source, end, "root", options.budget);
  const epilog = readEpilog(source, markup.end);

  const addOuter = (part: Outer): void => {
    if (part.kind === "doctype") linkChild(document, new XMLDOMDocumentType(owner, dtd), null);
    else if (part.kind === "comment") linkChild(document, new XMLDOMComment(owner, part.data), null);
    else linkChild(document, new XMLDOMProcessingInstruction(owner, part.target, part.data), null);
  };
  if (declaration) linkChild(document, new XMLDecl(owner, declaration), null);
  parts.forEach(addOuter);
  new TreeBuilder(owner, dtd, options).addRoot(markup, source, document);
  epilog.forEach(addOuter);
}
