import type { Hover, MarkupContent } from "vscode-languageserver";
import type { Cursor } from "../cursor/cursor.ts";
import { findMeant } from "../offers/index.ts";
import { rangeOf } from "../positions.ts";
import { toQuestion } from "../typescript/question.ts";
import { explainEscaping } from "./escaping.ts";

export async function hover(cursor: Cursor): Promise<Hover | null> {
  const { offer, word } = findMeant(cursor);
  const described = offer?.detail ? [asCode(`${offer.label}: ${offer.detail}`), asText(offer.about ?? "")] : undefined;
  const parts = [(described ?? [await askTypes(cursor)]).join("\n\n").trim(), explainEscaping(cursor)].filter(Boolean);
  if (parts.length === 0) return null;
  const range = word.text ? rangeOf(cursor.file.span(word.start, word.end)) : undefined;
  return { contents: { kind: "markdown", value: parts.join("\n\n---\n\n") }, range };
}

async function askTypes(cursor: Cursor): Promise<string> {
  const isName = cursor.word.text !== "" && (cursor.spot.kind === "name" || cursor.spot.kind === "member");
  const question = isName && toQuestion(cursor);
  if (!question) return "";
  const found = await cursor.open.types.ask<Hover | null>(question.modules, "textDocument/hover", question.at);
  const text = (found?.contents as MarkupContent | undefined)?.value ?? "";
  return /^\s*```\w*\s*any\s*```\s*$/.test(text) ? "" : withoutWaiting(text);
}

/** To a page's author, a call blocks. */
function withoutWaiting(text: string): string {
  return text.replace(/(?<=\): |=> )(?:Promise|Awaitable)<(.*)>$/m, "$1");
}

function asCode(text: string): string {
  return `\`\`\`text\n${text.replaceAll("```", "` ` `")}\n\`\`\``;
}

/** A heading from a DDL file is its author's text, and no Markdown. */
function asText(text: string): string {
  return text.replace(/[\\`*_[\]<>#|~$&!]/g, "\\$&").replaceAll("\n", "  \n");
}
