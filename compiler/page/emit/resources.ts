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
  const json = resource.isDense ? toDenseJson(resource.data as object) : JSON.stringify(resource.data, undefined, 2);
  return { module: resourceModule(resource), code: `export default ${json};\n` };
}

function toDenseJson(data: object): string {
  const members = Object.entries(data).map(([key, value]) => `  ${JSON.stringify(key)}: ${JSON.stringify(value)}`);
  return `{\n${members.join(",\n")}\n}`;
}
