// What a shared library costs.
import assert from "node:assert/strict";
import { fork } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { SiteLibrary } from "../../runtime/hosts/node/library.ts";
import { readFolder } from "../../test/support/folders.ts";
import { atpc } from "../../test/support/processes.ts";
import { nextMessage } from "../render.ts";
import { takeTurns, timesOf } from "../rounds.ts";
import { scratchFolder } from "../scratch.ts";
import { formatFigure } from "../table.ts";
import type { Result } from "../result.ts";
import type { Job } from "./job-process.ts";
import { MARK } from "./library.ts";
import { cursorSite, ROWS, siteOfPages } from "./sites.ts";

export async function measureLibraries({ kilobytes = 30, pages = 200, rounds = 5 } = {}): Promise<Result[]> {
  const bytes = kilobytes * 1024;
  // This comes first, since the command line also brings the package's dist/ up to date.
  const cursors = [cursorSite(false), cursorSite(true)].map(scratchFolder);
  for (const folder of cursors) assert.equal(atpc(folder, "build").status, 0);
  const [plainBody, methodsBody] = await Promise.all(cursors.map((folder) => render(folder, "/page.atp")));
  assert.equal(methodsBody, plainBody);
  assert.equal(plainBody.split("<td>Owner &amp; sons</td>").length - 1, ROWS);

  const compare = async (job: Job, folders: string[], measure: string, most: number): Promise<Result> => {
    const [base, other] = await takeTurns(folders, rounds, (folder) => {
      if (job === "build") fs.rmSync(path.join(folder, "dist"), { recursive: true, force: true });
      return nextMessage<number>(fork(new URL("job-process.ts", import.meta.url), [job, folder], { silent: true }));
    });
    const times = `${formatFigure(other.median)} ms against ${formatFigure(base.median)}`;
    return { measure: `${measure} (${times})`, value: timesOf(other, base), unit: "x", target: { most } };
  };
  const sizes = [siteOfPages(1, bytes), siteOfPages(1, bytes * 10)].map(scratchFolder);
  const sites = [siteOfPages(pages), siteOfPages(pages, bytes)].map(scratchFolder);
  const results = [
    await compare("render", cursors, `A ${ROWS}-row page with five added methods, against plain functions`, 1.2),
    await compare("compile", sizes, `Compiling ten times a library of ${kilobytes} KB`, 12),
    await compare("build", sites, `Building ${pages} pages that share it, against pages that do not`, 2),
  ];
  assert.match(await render(sites[1], "/page0.atp"), /<p>1: owner &amp; sons, 1: owner &amp; sons = 9877\.19<\/p>/);
  const copies = Object.entries(readFolder(path.join(sites[1], "dist")))
    .filter(([name]) => /\.m?js$/.test(name))
    .reduce((count, [, text]) => count + text.split(MARK).length - 1, 0);
  assert.ok(copies > 0);
  return [
    ...results,
    { measure: "Copies of it in the output's scripts", value: copies, unit: "", target: { most: 1 } },
  ];
}

async function render(folder: string, page: string): Promise<string> {
  const site: SiteLibrary = (await import(pathToFileURL(path.join(folder, "dist/site.mjs")).href)).default;
  const body = Buffer.from(await site.render(page)).toString();
  await site.close();
  return body;
}
