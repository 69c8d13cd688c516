import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Span } from "../../diagnostics/source-file.ts";

/** Gives the URL that opens a place in the user's editor. */
export type Linker = (span: Span) => string;

const VS_CODE = "vscode://file{file}:{line}:{column}";

/** The browser starts the editor. If the server did, any page that the user visits could ask it to. */
export function createLinker(root: string, env: Readonly<Record<string, unknown>>): Linker {
  const template = String(env.ATP_EDITOR_URL || VS_CODE);
  return ({ file, start }) => {
    const { pathname } = pathToFileURL(path.resolve(root, file.name));
    const parts = { file: pathname.replace(/[&+]/g, encodeURIComponent), ...file.positionOf(start) };
    return template.replace(/\{(file|line|column)\}/g, (_, name: keyof typeof parts) => String(parts[name]));
  };
}
