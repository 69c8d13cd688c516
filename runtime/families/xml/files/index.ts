import { after, type Awaitable } from "../../../support/awaitable.ts";
import type { Page } from "../../../page/page.ts";
import { fileError } from "../errors.ts";
import { encodeDocument } from "./encode.ts";
import { xmlService } from "./service.ts";
import { RESOURCE_KIND, type StoredDocument, type StoredFiles } from "./stored.ts";

export interface FoundFile {
  path: string;
  content: Uint8Array;
  readFile(path: string): Uint8Array | undefined;
}

/** At each path that the name can mean, what a page has saved comes before the site's own file. */
export function findFile(page: Page, name: string): Awaitable<FoundFile | undefined> {
  return after(page.call(xmlService, "find", name), (candidates) => {
    for (const { path, saved } of candidates) {
      const stored = page.resource(RESOURCE_KIND, path) as StoredDocument | undefined;
      if (!saved && !stored) continue;
      const readFile = (file: string): Uint8Array | undefined =>
        unpack(stored?.files, file) ?? unpack(saved?.dtds, file);
      return { path: stored?.path ?? path, content: saved?.content ?? readFile(path)!, readFile };
    }
    return undefined;
  });
}

export function saveFile(page: Page, name: string, xml: string): Awaitable<void> {
  return after(page.call(xmlService, "save", name, encodeDocument(xml)), (failure) => {
    if (failure) throw fileError("save", `${JSON.stringify(name)} was not written: ${failure}`);
  });
}

function unpack(files: StoredFiles | undefined, path: string): Uint8Array | undefined {
  const key = path.toLowerCase();
  return files && Object.hasOwn(files, key) ? Buffer.from(files[key], "base64") : undefined;
}
