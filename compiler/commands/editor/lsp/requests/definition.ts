import { fileURLToPath } from "node:url";
import type { Location } from "vscode-languageserver";
import type { Cursor } from "../cursor/cursor.ts";
import { findMeant } from "../offers/index.ts";
import { toQuestion } from "../typescript/question.ts";

export async function findDefinition(cursor: Cursor): Promise<Location[]> {
  const { open, spot, word } = cursor;
  const span = findMeant(cursor).offer?.find?.();
  if (span) return [open.locate(span)];
  const question = word.text !== "" && (spot.kind === "name" || spot.kind === "member") && toQuestion(cursor);
  if (!question) return [];
  const { types } = open;
  const found = await types.ask<Location[] | Location | null>(question.modules, "textDocument/definition", question.at);
  return [found ?? []].flat().filter(({ uri }) => uri.startsWith("file:") && !types.isScratch(fileURLToPath(uri)));
}
