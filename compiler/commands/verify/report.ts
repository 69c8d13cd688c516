import { escapeHTML } from "../../../runtime/output/escape.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import { count } from "../../diagnostics/wording.ts";
import { pathsFor, resolvePaths } from "../../site/resolve-path.ts";
import type { Site } from "../../site/site.ts";
import { type Answer, typeOf } from "./answer.ts";
import type { Difference, Excerpt } from "./compare.ts";
import { adviceOn, type Finding, type Findings, summarize } from "./findings.ts";
import { formatOrigin } from "./trace.ts";

/** The frames inherit this, so the pages in them run nothing and fetch nothing. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";
/** Past these, the report would be too heavy to open. */
const MOST_PREVIEWS = 100;
const LONGEST_PREVIEW = 500_000;

const STYLE = `
:root { color-scheme: light dark; --line: #8884; --old: #e5484d; --new: #30a46c }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 84rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.5rem; margin: 0 } h2 { font-size: 1.1rem; margin: 2.5rem 0 .5rem; overflow-wrap: anywhere }
table { border-collapse: collapse; width: 100%; table-layout: fixed }
th, td { border: 1px solid var(--line); padding: .4rem .6rem; text-align: left; vertical-align: top; overflow-wrap: anywhere }
thead th, .where { background: #8881 } code, pre { font: 13px/1.5 ui-monospace, monospace; white-space: pre-wrap; margin: 0 }
.where code { display: block } small { opacity: .7; font-weight: normal }
del, ins { text-decoration: none; padding: 1px 2px; border-radius: 3px }
del { background: color-mix(in srgb, var(--old) 30%, transparent) } ins { background: color-mix(in srgb, var(--new) 30%, transparent) }
summary { cursor: pointer; margin: .5rem 0 } .pages { display: grid; grid-template-columns: 1fr 1fr; gap: .5rem }
iframe { width: 100%; height: 30rem; border: 1px solid var(--line); box-sizing: border-box; background: white; color-scheme: light }`;

/** One page that needs no other file. */
export function renderReport(findings: Findings, site: Site): string {
  const { labels, differing, reach } = findings;
  const title = `atpc verify: ${labels[1]} against ${labels[0]}`;
  const pages = [...reach.pages].map(
    ([page, { ending, detail }]) => `<tr><td>${escapeHTML(page)}<td>${escapeHTML(`${ending} ${detail}`)}`,
  );
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${STYLE}</style>
<h1>${title}</h1>
<p><b>${escapeHTML(summarize(findings))}</b></p>
${adviceOn(findings)
  .map((advice) => `<p>${escapeHTML(advice)}</p>`)
  .join("\n")}
${differing.map((finding, index) => renderFinding(finding, index, labels, site)).join("\n")}
<h2>How far each page got</h2>
<table><thead><tr><th>Page<th>At best, it<tbody>
${pages.join("\n")}
</table>
`;
}

function renderFinding(finding: Finding, index: number, labels: Findings["labels"], site: Site): string {
  const { request, differences, total, expected, actual } = finding;
  const frames = [expected, actual].map(
    (answer, side) =>
      `<iframe sandbox title="${labels[side]}" srcdoc="${escapeHTML(previewOf(answer, request, site))}"></iframe>`,
  );
  const previews = `<details${index === 0 ? " open" : ""}><summary>Both pages, without script or images</summary>
<div class="pages">${frames.join("")}</div></details>`;
  const shown = differences.length < total ? `, of which these are the first ${differences.length}` : "";
  return `<h2>${escapeHTML(request)} <small>${count(total, "difference")}${shown}</small></h2>
<table><thead><tr><th>${labels[0]}<th>${labels[1]}<tbody>
${differences.map(renderDifference).join("\n")}
</table>
${index < MOST_PREVIEWS ? previews : ""}`;
}

function renderDifference({ where, expected, actual, origin }: Difference): string {
  const cell = (excerpt: Excerpt, tag: string): string => {
    const [before, different, after] = excerpt.map((part) => escapeHTML(part));
    return `<td><pre>${before.trimStart()}<${tag}>${different}</${tag}>${after}</pre>`;
  };
  const name = origin ? `<b>${escapeHTML(formatOrigin(origin))}</b> ` : "";
  const source = origin ? `<code>${escapeHTML(origin.text.trim().slice(0, 300))}</code>` : "";
  return `<tr><td colspan="2" class="where">${name}<small>${where}</small>${source}<tr>${cell(expected, "del")}${cell(actual, "ins")}`;
}

/** The page with the site's own style sheets in it, and nothing that leads anywhere. */
function previewOf(answer: Answer, request: string, site: Site): string {
  const text = answer.text.slice(0, LONGEST_PREVIEW);
  const { markup, isBinary } = typeOf(answer);
  if (isBinary) return `<p>${count(answer.body.length, "byte")}`;
  if (markup !== "html") return `<pre>${escapeHTML(text)}</pre>`;
  const page = /\/([^\s?]*)/.exec(request)![1];
  const styled = text.replace(/<link\s[^<>]*?\bhref\s*=\s*["']?([^\s"'<>?]+\.css)\b[^<>]*>/gi, (tag, href) => {
    const name = resolvePaths(site, pathsFor(href, [page]));
    return name ? `<style>${site.read(name, new Report()).text}</style>` : tag;
  });
  // A sandbox may open no new window, so links do nothing.
  return styled.replace(/^(\s*<!doctype[^>]*>)?/i, '$&<base target="_blank">');
}
