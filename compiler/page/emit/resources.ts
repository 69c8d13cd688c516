import { resourceKey } from "../../../runtime/page/page.ts";
import type { Resource } from "../family.ts";

/** A file name that no other resource has. */
export function resourceModule({ kind, name }: Resource): string {
  const safe = resourceKey(name)
    .replace(/^=/, "define=")
    .replace(/[^a-z\d_.=-]|^\./g, (character) => `~${character.charCodeAt(0).toString(16)}~`);
  return `${kind}/${safe}.ts`;
}

export function emitResource(resource: Resource): { module: string; code: string } {
  return { module: resourceModule(resource), code: `export default ${JSON.stringify(resource.data, undefined, 2)};\n` };
}
