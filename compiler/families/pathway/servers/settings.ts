import { createRequire } from "node:module";
import type { Operation } from "../../../../runtime/families/pathway/lightwave/index.ts";
import type { ServerSettings } from "../../servers.ts";
import type { Site } from "../../../site/site.ts";

export interface ClassSettings extends ServerSettings {
  dictionary?: string;
  tmf?: boolean;
  codePage?: string;
  operations?: Operation[];
}

declare module "../../../site/site.ts" {
  interface Config {
    pathway: Record<string, Record<string, ClassSettings>>;
    lightwave: Record<string, string>;
  }
}

export interface ConfiguredClass {
  pathmon: string;
  name: string;
  settings: ClassSettings;
}

export function classesOf(site: Site): ConfiguredClass[] {
  return Object.entries(site.config.pathway).flatMap(([pathmon, classes]) =>
    Object.entries(classes).map(([name, settings]) => ({ pathmon, name, settings })),
  );
}

/** As the runtime's `CodePage`; null if the label names no single-byte encoding. */
export function codePageNamed(label: string | undefined): string | undefined | null {
  // Browsers take these labels for windows-1252, and a NonStop does not.
  if (label === undefined || /^(latin-?1|iso[-_]?8859-?1)$/i.test(label)) return undefined;
  const { TextDecoder: Decoder } = createRequire(import.meta.url)("@exodus/bytes/encoding.js");
  try {
    const decoder = new Decoder(label);
    if (!/^(iso-8859|windows|koi8|ibm866|macintosh|x-mac)/.test(decoder.encoding)) return null;
    return decoder.decode(Uint8Array.from({ length: 0x80 }, (_, index) => 0x80 + index));
  } catch {
    return null;
  }
}
