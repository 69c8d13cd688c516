import fs from "node:fs";
import path from "node:path";
import type { Script } from "../../../runtime/families/sql/parse/script.ts";
import type { Site } from "../../site/site.ts";
import { Input } from "./input.ts";

/** Decodes as the site's other files are: by its mark; else by `encoding`; else as UTF-8 if valid; else as windows-1252. */
export function toScript(input: Input, site: Site): Script {
  const isModern = input.name === "stdin" || input.readAt(0, 6).toString() === "?DUMP ";
  let encoding = input.markedEncoding ?? (isModern ? undefined : site.config.encoding);
  if (!encoding) {
    const line = input.findForeignLine();
    encoding = line === undefined ? "utf-8" : (site.config.encoding ?? "windows-1252");
    if (line !== undefined && !site.config.encoding)
      console.error(
        `${input.name}:${line}: warning: this is not UTF-8, so it is read as windows-1252; "encoding" in atp.config.json names another`,
      );
  }
  return { name: input.name, read: () => input.text(encoding), find: finderIn(path.dirname(input.name), site) };
}

/** Finds what OBEY names: a path from `folder`, or a Guardian name whose last parts are a file there, in any letter case. */
export function finderIn(folder: string, site: Site): (written: string) => Script | undefined {
  const opened = new Map<string, Script>();
  return (written) => {
    const defined = site.config.defines[written];
    const name = defined ?? written;
    const parts = name.split(".").filter((part) => !/^[\\$]/.test(part));
    const isGuardian = /^(\\\w+\.)?(\$\w+\.)?(\w+\.)?\w+$/.test(name) && !/\.(sql|txt)$/i.test(name);
    const stems = isGuardian ? [name, parts.join("/"), parts.at(-1)!] : [name];
    const file = (defined ? [site.root, folder] : [folder])
      .flatMap((from) =>
        stems.flatMap((stem) => ["", ".sql", ".txt"].map((extension) => findFile(from, stem + extension))),
      )
      .find((each) => each !== undefined);
    if (file && !opened.has(file)) opened.set(file, toScript(new Input(file, fs.openSync(file, "r")), site));
    return file === undefined ? undefined : opened.get(file);
  };
}

function findFile(folder: string, written: string): string | undefined {
  let found = path.isAbsolute(written) ? path.parse(written).root : folder;
  for (const part of written.split("/")) {
    if (!fs.statSync(found, { throwIfNoEntry: false })?.isDirectory()) return undefined;
    const isThere = fs.existsSync(path.join(found, part));
    found = path.join(
      found,
      isThere ? part : (fs.readdirSync(found).find((name) => name.toLowerCase() === part.toLowerCase()) ?? part),
    );
  }
  return fs.statSync(found, { throwIfNoEntry: false })?.isFile() ? found : undefined;
}
