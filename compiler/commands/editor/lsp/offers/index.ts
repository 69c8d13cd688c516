import { isMember, type MemberNode } from "../../../../page/parse/ast.ts";
import type { Cursor } from "../cursor/cursor.ts";
import { offerCgiVariables } from "./cgi.ts";
import { offerFields } from "./fields.ts";
import { offerArguments, offerDefines, offerIncludes } from "./files.ts";
import type { Offer, Offers } from "./offer.ts";
import { offerInStatement, offerRowColumns } from "./sql.ts";
import { offerVariables } from "./variables.ts";

/** What atpc itself knows could stand at the cursor. tsc knows the rest of the members. */
export function findOffers(cursor: Cursor): Offers {
  const { spot, word } = cursor;
  switch (spot.kind) {
    case "text":
    case "comment":
      return { list: [], word };
    case "include":
      return offerIncludes(cursor, spot.isVirtual ? [""] : [cursor.file.name, cursor.page]);
    case "name":
      return { list: offerVariables(cursor), word };
    case "member":
      return { list: offerMembers(cursor), word };
    case "string": {
      if (spot.tokens[spot.index - 1]?.value === "[" && offerMembers(cursor).length > 0)
        return { list: offerMembers(cursor), word };
      const offers = offerArguments(cursor, spot) ?? offerInStatement(cursor, spot);
      return offers ?? { list: word.text.startsWith("=") ? offerDefines(cursor.site) : [], word };
    }
  }
}

/** The offer that stands at the cursor. */
export function findMeant(cursor: Cursor): { offer: Offer | undefined; word: Offers["word"] } {
  const { list, word, meant } = findOffers(cursor);
  const ignoresCase = cursor.spot.kind === "string";
  const isSpelt = ({ label }: Offer): boolean =>
    label === word.text || (ignoresCase && label.toLowerCase() === word.text.toLowerCase());
  return { offer: meant ?? list.find(isSpelt), word };
}

function offerMembers(cursor: Cursor): Offer[] {
  const { draft, word } = cursor;
  if (!draft) return [];
  const key = draft.nodeAt(word.start, (node): node is MemberNode["property"] => {
    const parent = draft.scopes.parents.get(node)!;
    return isMember(parent) && parent.property === node;
  });
  if (!key) return [];
  const { object } = draft.scopes.parents.get(key) as MemberNode;
  return [
    ...offerCgiVariables(object, draft.scopes),
    ...offerFields(object, draft),
    ...offerRowColumns(object, draft, cursor.spot.kind === "string"),
  ];
}
