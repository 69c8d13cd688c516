import { type CompletionItem, CompletionItemKind, type CompletionList } from "vscode-languageserver";
import { constructorsOf } from "../../../../page/analyze/links.ts";
import { type Cursor, PLACEHOLDER } from "../cursor/cursor.ts";
import { findOffers } from "../offers/index.ts";
import { rangeOf } from "../positions.ts";
import { toQuestion } from "../typescript/question.ts";

/** Fills in the latest completion's items, by label, when the editor comes to show them. */
export type Resolvers = Map<string, () => Promise<CompletionItem>>;

export async function complete(cursor: Cursor, resolvers: Resolvers): Promise<CompletionItem[]> {
  const { list, word } = findOffers(cursor);
  const range = rangeOf(cursor.file.span(word.start, word.end));
  const items: CompletionItem[] = list.map(({ about, label, kind, detail }) => ({
    label,
    kind,
    detail,
    documentation: about,
  }));
  resolvers.clear();
  if (cursor.spot.kind === "member") {
    const others = [...(await askTypes(cursor, resolvers)), ...listLinkable(cursor)];
    for (const { label } of items) resolvers.delete(label);
    for (const item of others) if (!items.some(({ label }) => label === item.label)) items.push(item);
  }
  // In the order given: a layout's own fields come before the properties that every field has.
  return items.map((item, index) => ({
    ...item,
    sortText: String(index).padStart(6, "0"),
    textEdit: { range, newText: item.label },
  }));
}

async function askTypes(cursor: Cursor, resolvers: Resolvers): Promise<CompletionItem[]> {
  const question = toQuestion(cursor);
  if (!question) return [];
  const { types } = cursor.open;
  const found = await types.ask<CompletionList | null>(question.modules, "textDocument/completion", question.at);
  // Of a value of no known type, tsc may list the file's words.
  const members = (found?.items ?? []).filter(({ kind }) => kind !== CompletionItemKind.Text);
  return members.flatMap((item) => {
    const label = item.label.replace(/\?$/, "");
    if (!/^[A-Za-z_$][\w$]*$/.test(label) || label === PLACEHOLDER) return [];
    resolvers.set(label, () => types.resolve(question.modules, item));
    return { label, kind: item.kind };
  });
}

/** A page's `atp` has only the constructors that it names already. */
function listLinkable({ chain, site }: Cursor): CompletionItem[] {
  const owner = chain?.join(".");
  const constructors = constructorsOf(site).filter(({ namespace }) => namespace === owner);
  return [
    ...constructors.map(({ name }) => ({ label: name, kind: CompletionItemKind.Class })),
    ...(owner === "atp" ? [{ label: "execute", kind: CompletionItemKind.Method }] : []),
  ];
}
