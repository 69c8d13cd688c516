import { escapeHTML } from "../../../runtime/output/escape.ts";
import { type Failure, type Reply, takeBody } from "../../../runtime/support/reply.ts";
import { pageFailed } from "../../diagnostics/catalogue/check.ts";
import { type Diagnostic, Report } from "../../diagnostics/diagnostic.ts";
import type { Site } from "../../site/site.ts";
import { formatPosition, type Span } from "../../diagnostics/source-file.ts";

const LINES_AROUND = 3;
const MOST_SHOWN = 20;
const STYLE = `
  :root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
  body { max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
  h1 { font-size: 1.2rem; color: light-dark(#b3261e, #ffb4ab); overflow-wrap: anywhere }
  pre { padding: .75rem; overflow-x: auto; border-radius: .4rem; background: #8882; tab-size: 4 }
  mark { color: inherit; background: #f003; text-decoration: red wavy underline }
  small, i { font-style: normal; opacity: .65 }
  section + section { margin-top: 2.5rem }`;
const PANEL_STYLE = `
  details { all: initial; display: block; position: fixed; inset: auto 0 0; z-index: 2147483647; max-height: 50vh;
    overflow: auto; padding: .5rem 1rem; border-top: 3px solid #b3261e; color-scheme: light dark;
    color: CanvasText; background: Canvas; font: 14px/1.5 system-ui, sans-serif }`;

export function errorPage(diagnostics: readonly Diagnostic[]): Reply {
  const title = escapeHTML(`Error in ${diagnostics[0].span.file.name}`);
  const html = `<!doctype html><html lang="en"><title>${title}</title><style>${STYLE}</style>\n${sectionsOf(diagnostics)}\n`;
  return { status: 500, headers: ["Content-Type", "text/html; charset=utf-8"], body: new TextEncoder().encode(html) };
}

/** Adds warnings to the foot of a page that was served all the same. The shadow root keeps the two styles apart. */
export function withWarnings(reply: Reply, warnings: readonly Diagnostic[]): Reply {
  const type = reply.headers.findIndex((name, index) => index % 2 === 0 && /^content-type$/i.test(name));
  if (warnings.length === 0 || type < 0 || !/^text\/html\b/i.test(reply.headers[type + 1])) return reply;
  const content = `<style>${STYLE}${PANEL_STYLE}</style><details open><summary>atpc dev</summary>${sectionsOf(warnings)}</details>`;
  const panel = `<atpc-warnings><template shadowrootmode="open">${content}</template></atpc-warnings>\n`;
  return { ...reply, body: Buffer.concat([takeBody(reply), Buffer.from(panel)]), lender: undefined };
}

export function failureAsDiagnostic(site: Site, page: string, { position, message }: Failure): Diagnostic {
  return pageFailed(spanAt(site, page, position), message);
}

/** `position` is as in the log. */
export function spanAt(site: Site, page: string, position: string): Span {
  const [, name, line, column] = /^(.*):(\d+):(\d+)$/.exec(position) ?? [];
  const file = site.read((name && site.find(name)) || page, new Report());
  const start = file.lineStarts[Number(line) - 1] + Number(column) - 1 || 0;
  return file.nameAt(start);
}

function sectionsOf(diagnostics: readonly Diagnostic[]): string {
  const sections = diagnostics.slice(0, MOST_SHOWN).map(({ code, span, message, notes = [], hint }) => {
    const places = notes.map((note) => `<p>${escapeHTML(note.message)}:</p>${frameOf(note.span)}`).join("");
    const heading = `<h1>${escapeHTML(message)} <small>[${code}]</small></h1>`;
    return `<section>${heading}${frameOf(span)}${places}<p>${escapeHTML(hint)}</p></section>`;
  });
  return sections.join("\n");
}

function frameOf(span: Span): string {
  const { file, start, end } = span;
  const { line } = file.positionOf(start);
  const last = Math.min(file.lineStarts.length, line + LINES_AROUND);
  const rows: string[] = [];
  for (let number = Math.max(1, line - LINES_AROUND); number <= last; number++) {
    const from = file.lineStarts[number - 1];
    const text = file.lineText(number);
    const [at, to] = [start - from, Math.max(end, start + 1) - from];
    const marked = (): string =>
      `${escapeHTML(text.slice(0, at))}<mark>${escapeHTML(text.slice(at, to) || " ")}</mark>${escapeHTML(text.slice(to))}`;
    rows.push(
      `<i>${String(number).padStart(String(last).length)} |</i> ${number === line ? marked() : escapeHTML(text)}`,
    );
  }
  return `<p><code>${escapeHTML(formatPosition(span))}</code></p><pre>${rows.join("\n")}</pre>`;
}
