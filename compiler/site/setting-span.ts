import { findNodeAtLocation, type JSONPath, parseTree } from "jsonc-parser";
import { Report } from "../diagnostics/diagnostic.ts";
import { CONFIG_FILE } from "./config.ts";
import type { Site } from "./site.ts";
import type { Span } from "../diagnostics/source-file.ts";

/** Where the site's configuration has a setting: its key, or the item of an array. */
export function spanOfSetting(site: Site, path: JSONPath): Span {
  const file = site.read(CONFIG_FILE, new Report());
  const value = findNodeAtLocation(parseTree(file.text, [], { allowTrailingComma: true })!, path);
  const node = value?.parent?.type === "property" ? value.parent.children![0] : value;
  return node ? file.span(node.offset, node.offset + node.length) : file.span(0);
}
