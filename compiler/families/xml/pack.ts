import type { StoredFiles } from "../../../runtime/families/xml/files/stored.ts";
import { Budget } from "../../../runtime/families/xml/read/budget.ts";
import { toSource } from "../../../runtime/families/xml/read/decode.ts";
import { XmlFault } from "../../../runtime/families/xml/read/fault.ts";
import { readProlog } from "../../../runtime/families/xml/read/prolog.ts";
import type { Site } from "../../site/site.ts";
import { mayTravel } from "./may-travel.ts";

/** A file, with those that it leads to. They are found by reading its DTD as a page will. */
export function packWithEntities(site: Site, name: string, as: "document" | "dtd"): StoredFiles {
  const files = new Map<string, string>();
  const pack = (file: string): Uint8Array => {
    const bytes = site.readBytes(file);
    files.set(file.toLowerCase(), Buffer.from(bytes).toString("base64"));
    return bytes;
  };
  const readFile = (path: string): Uint8Array | undefined => {
    const file = site.find(path);
    return file && mayTravel(site, file, "entity") ? pack(file) : undefined;
  };
  const content = as === "document" ? pack(name) : `<!DOCTYPE a SYSTEM "${encodeURI(name)}"><a/>`;
  despiteFaults(() => {
    const options = { budget: new Budget(site.config.limits), validates: false, readFile };
    const { dtd } = readProlog(toSource(content, as === "document" ? name : null), options);
    for (const entity of dtd.entities.values()) {
      if (!entity.notation) despiteFaults(() => dtd.replacementOf(entity, entity.place));
    }
  });
  return Object.fromEntries(files);
}

/** The page meets the same fault when it loads the file, and finds it in `parseError`. */
function despiteFaults(read: () => void): void {
  try {
    read();
  } catch (error) {
    if (!(error instanceof XmlFault)) throw error;
  }
}
