import { escapeHTML } from "../../../runtime/output/escape.ts";
import { type Failure, type Reply, takeBody } from "../../../runtime/support/reply.ts";
import type { Incoming } from "../../../runtime/request/incoming.ts";
import { pageFailed } from "../../diagnostics/catalogue/check.ts";
import { type Diagnostic, Report } from "../../diagnostics/diagnostic.ts";
import type { Site } from "../../site/site.ts";
import { formatPosition, type Span } from "../../diagnostics/source-file.ts";
import type { Linker } from "./editor-link.ts";
import { describeRequest } from "./request-table.ts";

/** What is known of a page that failed while it ran. */
export interface Run {
  /** The innermost first. */
  calls: Span[];
  incoming: Incoming;
}

const LINES_AROUND = 3;
const MOST_SHOWN = 20;
const STYLE = `
  :root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
  body { max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
  h1 { font-size: 1.2rem; color: light-dark(#b3261e, #ffb4ab); overflow-wrap: anywhere }
  h2 { font-size: 1.1rem }
  ol pre { margin: .25rem 0 .75rem; padding: .4rem .75rem }
  table { margin-top: 1rem; border-collapse: collapse; font-size: .9rem }
  caption, th { text-align: left; font-weight: 600 }
  th, td { padding: .1rem 1.5rem .1rem 0; vertical-align: top }
  th { min-width: 11rem; font-weight: 400; opacity: .75 }
  td { overflow-wrap: anywhere }
  pre { padding: .75rem; overflow-x: auto; border-radius: .4rem; background: #8882; tab-size: 4 }
  mark { color: inherit; background: #f003; text-decoration: red wavy underline }
  small, i { font-style: normal; opacity: .65 }
  section + section { margin-top: 2.5rem }`;
const PANEL_STYLE = `
  details { all: initial; display: block; position: fixed; inset: auto 0 0; z-index: 2147483647; max-height: 50vh;
    overflow: auto; padding: .5rem 1rem; border-top: 3px solid #b3261e; color-scheme: light dark;
    color: CanvasText; background: Canvas; font: 14px/1.5 system-ui, sans-serif }`;

export function errorPage(diagnostics: readonly Diagnostic[], link: Linker, run?: Run): Reply {
  const circumstances = run ? stackOf(run.calls, link) + describeRequest(run.incoming) : "";
  return htmlReply(500, `Error in ${diagnostics[0].span.file.name}`, sectionsOf(diagnostics, link) + circumstances);
}

export function htmlReply(status: number, title: string, body: string): Reply {
  const html = `<!doctype html><html lang="en"><title>${escapeHTML(title)}</title><style>${STYLE}</style>\n${body}\n`;
  return { status, headers: ["Content-Type", "text/html; charset=utf-8"], body: new TextEncoder().encode(html) };
}

/** Adds warnings to the foot of a page that was served all the same. The shadow root keeps the two styles apart. */
export function withWarnings(reply: Reply, warnings: readonly Diagnostic[], link: Linker): Reply {
  const type = reply.headers.findIndex((name, index) => index % 2 === 0 && /^content-type$/i.test(name));
  if (warnings.length === 0 || type < 0 || !/^text\/html\b/i.test(reply.headers[type + 1])) return reply;
  const content = `<style>${STYLE}${PANEL_STYLE}</style><details open><summary>atpc dev</summary>${sectionsOf(warnings, link)}</details>`;
  const panel = `<atpc-warnings><template shadowrootmode="open">${content}</template></atpc-warnings>\n`;
  return { ...reply, body: Buffer.concat([takeBody(reply), Buffer.from(panel)]), lender: undefined };
}

export function failureAsDiagnostic(site: Site, page: string, { position, message }: Failure): Diagnostic {
  return pageFailed(spanAt(site, page, position), message);
}

/** `position` is as in the log. */
export function spanAt(site: Site, page: string, position: string): Span {
  const [, name, line, column] = /^(.*):(\d+):(\d+)$/.exec(position) ?? [];
  const file = site.read((name?.startsWith("../") ? name : name && site.find(name)) || page, new Report());
  const start = file.lineStarts[Number(line) - 1] + Number(column) - 1 || 0;
  return file.nameAt(start);
}

function sectionsOf(diagnostics: readonly Diagnostic[], link: Linker): string {
  const sections = diagnostics.slice(0, MOST_SHOWN).map(({ code, span, message, notes = [], hint }) => {
    const places = notes.map((note) => `<p>${escapeHTML(note.message)}:</p>${frameOf(note.span, link)}`).join("");
    const heading = `<h1>${escapeHTML(message)} <small>[${code}]</small></h1>`;
    return `<section>${heading}${frameOf(span, link)}${places}<p>${escapeHTML(hint)}</p></section>`;
  });
  return sections.join("\n");
}

function stackOf(calls: readonly Span[], link: Linker): string {
  const items = calls.map((span) => {
    const text = span.file.lineText(span.file.positionOf(span.start).line).trim();
    return `<li>${linkTo(span, link)}<pre>${escapeHTML(text)}</pre></li>`;
  });
  return calls.length > 1 ? `<section><h2>Calls, the innermost first</h2><ol>${items.join("\n")}</ol></section>` : "";
}

function linkTo(span: Span, link: Linker): string {
  return `<a href="${escapeHTML(link(span))}" title="Open in the editor"><code>${escapeHTML(formatPosition(span))}</code></a>`;
}

function frameOf(span: Span, link: Linker): string {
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
  return `<p>${linkTo(span, link)}</p><pre>${rows.join("\n")}</pre>`;
}
