import type { Diagnostic, Edit } from "../../diagnostics/diagnostic.ts";
import { textOf } from "../../page/parse/assemble.ts";
import { decodeEntities } from "../../page/scan/entities.ts";

const SCRIPT = String.raw`\x60[^\x60]*\x60|<server\s*>[^]*?<\/server\s*>`;
const ATTRIBUTE = new RegExp(
  String.raw`\s*([\w-]+)\s*=\s*(?:"((?:${SCRIPT}|[^"\x60])*)"|'((?:${SCRIPT}|[^'\x60])*)'|((?:${SCRIPT}|[^\s>\x60])+))`,
  "diy",
);
const IN_VALUE = new RegExp(String.raw`${SCRIPT}|&#?\w+;|["\\]|\s*[\r\n]\s*`, "gi");
const ONE_PRINT = /^(<server\s*>\s*(?:atp\.print|print|write)\s*\()((?:[^(),;]|\([^()]*\))+)\)[\s;]*<\/server\s*>$/i;
/** A statement whose body is all the text that follows, which a new block would cut short. */
const OPEN_STATEMENT = /(\belse|\b(if|for|while)\s*\([^{};]*\))\s*$/;

/** Turns a META header that holds script into a call of `atp.response.setHeader`. The script and the text stay where they are. */
export function fixScriptInMeta({ span: { file, start } }: Diagnostic): Edit[] | undefined {
  const { text } = file;
  const attributes = new Map<string, [number, number]>();
  let end = start + "<meta".length;
  for (let match; (ATTRIBUTE.lastIndex = end), (match = ATTRIBUTE.exec(text)); end = ATTRIBUTE.lastIndex)
    attributes.set(match[1].toLowerCase(), match.indices!.slice(2).find(Boolean)!);
  const closing = /^\s*\/?>/.exec(text.slice(end, end + 80))?.[0];
  const name = text.slice(...(attributes.get("http-equiv") ?? [0, 0]));
  const content = attributes.get("content");
  const lastBlockEnd = text.slice(0, start).toLowerCase().lastIndexOf("</server");
  if (!closing || !content || attributes.size > 2 || !/^[\w-]+$/.test(name)) return undefined;
  if (OPEN_STATEMENT.test(text.slice(Math.max(0, lastBlockEnd - 500), Math.max(0, lastBlockEnd)))) return undefined;

  // Text and code in turn: each edit leaves the one and enters the other.
  const edits: Edit[] = [{ span: file.span(start, content[0]), text: `<SERVER>atp.response.setHeader("${name}", "` }];
  const replace = (from: number, to: number, by: string): void => {
    const last = edits.at(-1)!;
    if (last.span.end !== from) return void edits.push({ span: file.span(from, to), text: by });
    edits[edits.length - 1] = {
      span: file.span(last.span.start, to),
      text: (last.text + by).replace(/ \+ ""(?=[ )])|(?<=, )"" \+ /, ""),
    };
  };
  for (const { 0: found, index } of textOf(file.span(...content)).matchAll(IN_VALUE)) {
    const at = content[0] + index;
    if (found[0] !== "`" && found[0] !== "<") {
      replace(at, at + found.length, JSON.stringify(decodeEntities(found).replace(/\s+/, " ")).slice(1, -1));
      continue;
    }
    const [, opening, code] = (found[0] === "`" ? /^(`)([^]*?)[\s;]*`$/ : ONE_PRINT).exec(found) ?? [];
    if (!code || code.includes("//")) return undefined;
    const [open, close] = /^[\w$.]+(\([\w$.]*\))?$/.test(code) ? ["", ""] : ["(", ")"];
    replace(at, at + opening.length, `" + ${open}`);
    replace(at + opening.length + code.length, at + found.length, `${close} + "`);
  }
  replace(content[1], end + closing.length, '");</SERVER>');
  return edits;
}
