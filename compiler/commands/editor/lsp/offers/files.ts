// Names that stand for the site's files: includes, defines, dictionaries and field tables.
import { posix } from "node:path";
import { CompletionItemKind } from "vscode-languageserver";
import { Report } from "../../../../diagnostics/diagnostic.ts";
import { filesFor, listDictionaries } from "../../../../families/pathway/dictionaries.ts";
import { findTable, tableNames } from "../../../../families/tuxedo/find-tables.ts";
import { isPageText, resolveName } from "../../../../page/scan/resolve-name.ts";
import { spanOfSetting } from "../../../../site/setting-span.ts";
import type { Site } from "../../../../site/site.ts";
import type { Cursor, ScriptToken } from "../cursor/cursor.ts";
import { offerLayouts, offerTableFields } from "./fields.ts";
import type { Offer, Offers } from "./offer.ts";

/** `from` are the files beside which a name is looked for; "" is the root. */
export function offerIncludes({ site, file, word }: Cursor, from: readonly string[]): Offers {
  const isFromRoot = from[0] === "" || word.text.startsWith("/");
  const spell = (name: string): string =>
    isFromRoot ? `/${name}` : posix.relative(posix.dirname(`/${from[0]}`), `/${name}`);
  const names = site.list().filter((name) => name !== file.name && isPageText(site, name));
  const meant = word.text === "" ? undefined : resolveName(site, word.text, from);
  return {
    list: names.map((name) => offerFile(site, spell(name), name)),
    word,
    meant: meant === undefined ? undefined : offerFile(site, word.text, meant),
  };
}

export function offerDefines(site: Site): Offer[] {
  return Object.entries(site.config.defines).map(([label, detail]) => ({
    label,
    kind: CompletionItemKind.Constant,
    detail,
    find: () => spanOfSetting(site, ["defines", label]),
  }));
}

/** Undefined unless the string is an argument of something that opens a file. */
export function offerArguments(cursor: Cursor, at: { tokens: ScriptToken[]; index: number }): Offers | undefined {
  const { site, word } = cursor;
  const { tokens } = at;
  let first = at.index;
  while (tokens[first - 1]?.value === "," && tokens[first - 2]?.isString) first -= 2;
  const callee = tokens.slice(Math.max(0, first - 4), first).map(({ value }) => value);
  const opened = first < at.index ? tokens[first].value.slice(1, -1) : undefined;
  const offerFiles = (names: string[], find: (site: Site, name: string) => string[]): Offers => {
    const offer = (label: string): Offer[] => find(site, label).map((name) => offerFile(site, label, name));
    return { list: names.flatMap(offer), word, meant: word.text ? offer(word.text)[0] : undefined };
  };
  switch (callee.join("")) {
    case "atp.execute(":
      return offerIncludes(cursor, [cursor.file.name, cursor.page]);
    case "atp.dictionary(":
      return opened ? { list: offerLayouts(site, opened), word } : offerFiles(listDictionaries(site), filesFor);
    case "atp.fml_table(": {
      const types = ["fml", "fml32"].map((label) => ({ label, kind: CompletionItemKind.EnumMember }));
      if (opened) return { list: [...(at.index === first + 2 ? types : []), ...offerTableFields(site, opened)], word };
      return offerFiles(
        tableNames(site).filter((name) => !name.startsWith("/")),
        findTable,
      );
    }
    default:
      return undefined;
  }
}

function offerFile(site: Site, label: string, name: string): Offer {
  return { label, kind: CompletionItemKind.File, detail: name, find: () => site.read(name, new Report()).span(0) };
}
