import type * as t from "@babel/types";
import { Report } from "../../../../diagnostics/diagnostic.ts";
import type { Span } from "../../../../diagnostics/source-file.ts";
import type { Binding, Scopes } from "../../../../page/analyze/scope/model.ts";
import { providerOf } from "../../../../page/analyze/storage.ts";
import { readPage } from "../../../../page/read-page.ts";
import { listPages } from "../../../../site/load-site.ts";
import type { Cursor } from "../cursor/cursor.ts";
import { mendPage } from "../cursor/mend.ts";
import { declarationOf, listIdentifiers, resolveAll } from "../names.ts";

export interface Use {
  span: Span;
  node: t.Identifier;
  isDeclaration: boolean;
  binding: Binding;
  /** Of one of the pages in which it was found. */
  scopes: Scopes;
}

export interface Uses {
  /** One for each page that has it, so a place in an include comes several times. */
  all: Use[];
  /** The pages that could be read only in part. */
  broken: string[];
}

/**
 * Every use of the variable at the cursor. A global that an include names is one variable in all the pages that
 * have that include, and so in their other includes, and so on.
 */
export function findUses(cursor: Cursor): Uses {
  const { open, site, word, spot } = cursor;
  const uses: Uses = { all: [], broken: [] };
  if (spot.kind !== "name" || word.text === "") return uses;
  const isProvided = !cursor.draft?.isOwn(word.text, word.start) && providerOf(word.text, site) !== undefined;
  const places = new Set([`${word.start} ${cursor.file.name}`]);
  const files = new Set([cursor.file.name]);
  /** Those of the pages' variables of that name which are not known to be the same one. */
  const others = new Set<Use[]>();
  const pages = new Set<string>();
  const addPages = (names: readonly string[]): void => {
    for (const page of names.filter((each) => !pages.has(each))) {
      pages.add(page);
      for (const group of readVariables(cursor, page, uses.broken)) others.add(group);
    }
  };
  addPages(isProvided ? listPages(site) : [cursor.page, ...open.pagesOf(cursor.file.name)]);
  const keyOf = ({ span }: Use): string => `${span.start} ${span.file.name}`;
  for (let size = -1; size !== uses.all.length;) {
    size = uses.all.length;
    for (const group of others) {
      const isSame = isProvided ? group[0].binding.kind === "free" : group.some((use) => places.has(keyOf(use)));
      if (!isSame) continue;
      others.delete(group);
      for (const use of group) {
        uses.all.push(use);
        places.add(keyOf(use));
        if (!files.has(use.span.file.name)) addPages(open.pagesOf(use.span.file.name));
        files.add(use.span.file.name);
      }
    }
  }
  return uses;
}

/** Each place once. */
export function listPlaces({ all }: Uses): Use[] {
  return [...new Map(all.map((use) => [`${use.span.start} ${use.span.file.name}`, use])).values()];
}

/** The uses of each variable that a page has by the cursor's name. */
function readVariables({ site, word }: Cursor, name: string, broken: string[]): Use[][] {
  const file = site.read(name, new Report());
  const whole = readPage(site, file, new Report(), new Set());
  if (!whole) broken.push(name);
  const read = whole ? { site, page: whole } : mendPage(site, name, name, [file.text]);
  if (!read) return [];
  const scopes = resolveAll(read.site, read.page);
  const groups = new Map<Binding, Use[]>();
  for (const [node, binding] of listIdentifiers(scopes)) {
    if (binding.name !== word.text) continue;
    const isDeclaration = node === declarationOf(binding, scopes);
    if (!groups.has(binding)) groups.set(binding, []);
    groups.get(binding)!.push({ span: scopes.spanOf(node), node, isDeclaration, binding, scopes });
  }
  return [...groups.values()];
}
