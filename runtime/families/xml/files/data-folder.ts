import type { SiteContext } from "../../../support/settings.ts";
import { folderOf } from "./paths.ts";

/** Where `save` writes. Paths are those that `resolvePath` gives. */
export interface DataFolder {
  read(path: string): Promise<Uint8Array | undefined>;
  write(path: string, content: Uint8Array): Promise<void>;
}

export function dataFolderOf({ env, folder = "." }: SiteContext): string {
  return process.getBuiltinModule("node:path").resolve(folder, String(env.ATP_DATA_DIR || ".atp/data"));
}

/** Undefined on a host where no file outlasts the request, or the instance. */
export function openDataFolder(site: SiteContext): DataFolder | undefined {
  const { env, folder: base } = site;
  if (!env.ATP_DATA_DIR && (base === undefined || env.AWS_LAMBDA_FUNCTION_NAME)) return undefined;
  const fs = process.getBuiltinModule("node:fs/promises");
  const { join, sep } = process.getBuiltinModule("node:path");
  const root = dataFolderOf(site);

  /** Follows links, and refuses those that lead out. */
  async function realPath(path: string): Promise<string> {
    const [realRoot, real] = await Promise.all([fs.realpath(root), fs.realpath(join(root, path))]);
    if (!(real + sep).startsWith(realRoot + sep)) throw new Error("a link leads out of the site's data folder");
    return real;
  }

  return {
    read: (path) =>
      realPath(path)
        .then((real) => fs.readFile(real))
        .catch((error: { code?: string }) => {
          // A file that is there but unreadable must not pass for the site's older one.
          if (error.code && !/^(ENOENT|ENOTDIR|EISDIR|ENAMETOOLONG)$/.test(error.code)) throw error;
          return undefined;
        }),
    async write(path, content) {
      await fs.mkdir(root, { recursive: true });
      let folder = "";
      for (const part of folderOf(path).split("/").slice(0, -1)) {
        await fs.mkdir(join(await realPath(folder), part), { recursive: true });
        folder += `${part}/`;
      }
      // A reader sees the old document or the new one, never half of either.
      const real = await realPath(folder);
      const draft = join(real, `.${crypto.randomUUID()}`);
      try {
        await fs.writeFile(draft, content, { flag: "wx" });
        await fs.rename(draft, join(real, path.slice(folder.length)));
      } finally {
        await fs.rm(draft, { force: true });
      }
    },
  };
}
