import { escapeHTML } from "../../../runtime/output/escape.ts";
import type { Reply } from "../../../runtime/support/reply.ts";
import { htmlReply } from "./error-page.ts";

/** What a folder with no index shows. `pages` are from that folder. The status is the one that a build would give. */
export function listingPage(folder: string, pages: readonly string[]): Reply {
  const items = pages.map((name) => {
    const href = `./${name.split("/").map(encodeURIComponent).join("/")}`;
    return `<li><a href="${escapeHTML(href)}">${escapeHTML(name)}</a></li>`;
  });
  const body = `<h2>Pages in /${escapeHTML(folder)}</h2>
<p>This folder has no index page, so a built site answers with Not Found here.</p>
<ul>${items.join("\n")}</ul>`;
  return htmlReply(404, `Pages in /${folder}`, body);
}
