import type { Service, Session } from "../../../page/service.ts";
import { openDataFolder } from "./data-folder.ts";
import { folderOf, resolvePath, searchPaths } from "./paths.ts";
import type { StoredFiles, XmlSupply } from "./stored.ts";

interface XmlSession extends Session {
  /** The paths that a name can mean, each with what has been saved there. */
  find(name: string): Promise<{ path: string; saved?: { content: Uint8Array; dtds: StoredFiles } }[]>;
  /** Gives the reason, if it fails. */
  save(name: string, content: Uint8Array): Promise<string | undefined>;
}

export const xmlService: Service<XmlSession> = {
  name: "xml",
  open({ site, path: scriptName }) {
    const { folders, dtds } = site.supplies.xml as XmlSupply;
    // The page's path is the browser's, which may start with a gateway's stage.
    const folder = folders.find((each) => folderOf(scriptName).endsWith(`/${each}`)) ?? "";
    const data = openDataFolder(site);
    return {
      find: (name) =>
        Promise.all(
          searchPaths(folder, name).map(async (path) => {
            const content = await data?.read(path);
            return { path, saved: content && { content, dtds } };
          }),
        ),
      async save(name, content) {
        const path = /^[/\\]|[/\\]$/.test(name) || name === "" ? undefined : resolvePath(folder, name);
        if (!path)
          return "give a relative name that stays within the site's data folder, with no part that starts with a dot";
        if (!data) return "this host has no data folder";
        return data.write(path, content).then(
          () => undefined,
          (error: { code?: string; message: string }) => error.code ?? error.message,
        );
      },
      end() {},
    };
  },
};
