import { badHeader, badSwitch, scriptInMeta } from "../../diagnostics/catalogue/page.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source-file.ts";
import { decodeEntities } from "./entities.ts";
import type { Segment } from "./segment.ts";

/** Reads a META tag that sets a header or turns the backquote switch. Any other is text. */
export function readMeta(
  opening: Span,
  backquotes: boolean,
  isInRawText: boolean,
  report: Report,
): Segment | undefined {
  const { file, start } = opening;
  const rest = /((?:"[^"]*"|'[^']*'|[^>"']){0,4096})>(\r\n?|\n)?/y;
  rest.lastIndex = opening.end;
  const match = rest.exec(file.text);
  if (!match) return undefined;
  const tag = file.span(start, opening.end + match[1].length + 1);
  const attributes = readAttributes(match[1]);
  const content = attributes.get("content") ?? "";
  const name = attributes.get("http-equiv");

  if ((attributes.get("name") ?? name)?.toUpperCase() === "ATP_DISABLE_BACKQUOTE") {
    if (!/^(yes|no)$/i.test(content)) return void report.add(badSwitch(tag));
    return { kind: "switch", span: tag, backquotes: content.toLowerCase() === "no" };
  }
  if (name === undefined || isInRawText) return undefined;
  if (/<server\s*>/i.test(match[0]) || (backquotes && match[0].includes("`")))
    return void report.add(scriptInMeta(tag));
  const fault = faultOf(name, content);
  if (fault) return void report.add(badHeader(tag, fault));
  return { kind: "meta", span: file.span(start, rest.lastIndex), header: [name, content] };
}

function readAttributes(text: string): Map<string, string> {
  const attributes = new Map<string, string>();
  for (const [, name, double, single, bare] of text.matchAll(/([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*))/g)) {
    const value = decodeEntities(
      double ??
        single ??
        bare.replace(/(?<=[^=/])\/$/, (slash) => (/content/i.test(name) && bare.includes("=") ? slash : "")),
    );
    if (!attributes.has(name.toLowerCase()))
      attributes.set(name.toLowerCase(), value.replace(/\s*\p{Cc}[\s\p{Cc}]*/gu, " ").trim());
  }
  return attributes;
}

function faultOf(name: string, content: string): string | undefined {
  if (!/^[\w!#$%&'*+.^|~-]+$/.test(name)) return `${JSON.stringify(name)} cannot be the name of a header`;
  if (/^status$/i.test(name) && !/^[2-5]\d\d\b/.test(content)) return "a status is a number from 200 to 599";
  return undefined;
}
