/**
 * The path from the site's root that `name` means in `folder`, which is `""` or ends in a slash.
 * Undefined for a URL, a drive, a dotfile and whatever lies above the root.
 */
export function resolvePath(folder: string, name: string): string | undefined {
  const written = name.replaceAll("\\", "/");
  if (isUrl(written) || written.includes("\0")) return undefined;
  const parts: string[] = [];
  for (const part of (written.startsWith("/") ? written : folder + written).split("/")) {
    if (part === "" || part === ".") continue;
    if (part === ".." ? parts.pop() === undefined : part.startsWith(".")) return undefined;
    if (part !== "..") parts.push(part);
  }
  return parts.join("/") || undefined;
}

export const isUrl = (name: string): boolean => /^([a-z][a-z\d+.-]*:|\/\/)/i.test(name);

export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf("/") + 1);

/** Where a page in `folder` looks for a file: beside itself, then from the root. */
export function searchPaths(folder: string, name: string): string[] {
  return [...new Set([resolvePath(folder, name), resolvePath("", name)])].filter((path) => path !== undefined);
}
