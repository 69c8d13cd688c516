import { escapeHTML } from "../../../runtime/output/escape.ts";
import { readFields } from "../../../runtime/request/fields.ts";
import type { Incoming } from "../../../runtime/request/incoming.ts";

/** An error page gets photographed and passed round. */
const SECRET = /cookie|authorization|passw|secret|token|api-?key|^pin$/i;
const MOST_ROWS = 100;
const MOST_CHARACTERS = 500;

/** The request that a page failed on, as HTML. */
export function describeRequest(incoming: Incoming): string {
  const { method, scriptName, pathInfo, headers } = incoming;
  const fields = readFields(incoming).map(([name, value]) => [
    name,
    typeof value === "string" ? value : `${value.filename} (a file of ${value.length} bytes)`,
  ]);
  const sent = headers.flatMap((name, index) => (index % 2 === 0 ? [[name, headers[index + 1]]] : []));
  const line = `<p><code>${escapeHTML(`${method} ${scriptName}${pathInfo}`)}</code></p>`;
  return `<section><h2>Request</h2>${line}${tableOf("Fields", fields)}${tableOf("Headers", sent)}</section>`;
}

function tableOf(caption: string, pairs: string[][]): string {
  const rows = pairs.slice(0, MOST_ROWS).map(([name, value]) => {
    const shown = SECRET.test(name) ? "<i>hidden</i>" : escapeHTML(shorten(value));
    return `<tr><th scope="row">${escapeHTML(shorten(name))}</th><td>${shown}</td></tr>`;
  });
  if (pairs.length > MOST_ROWS) rows.push(`<tr><td colspan="2"><i>and ${pairs.length - MOST_ROWS} more</i></td></tr>`);
  return rows.length > 0 ? `<table><caption>${caption}</caption>${rows.join("\n")}</table>` : "";
}

function shorten(text: string): string {
  return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text;
}
