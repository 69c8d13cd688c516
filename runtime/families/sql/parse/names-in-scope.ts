// VOLUME and the DEFINE commands: what a script's names mean from here on. They last as long as the script.
import { Code } from "../errors.ts";
import type { ObjectName } from "./ast.ts";
import type { Reader } from "./reader.ts";

const DEFAULTS = "=_defaults";

export class NamesInScope {
  #volume: string | undefined;
  #subvolume: string | undefined;
  /** Undefined for a DEFINE that names no file, such as one of the class CATALOG. */
  readonly #defines = new Map<string, ObjectName | undefined>();
  /** The file of SET DEFINE, which an ADD DEFINE takes if it gives none. */
  #working: ObjectName | undefined;

  /** A name that the script says nothing of is left for the site's `defines`. */
  readonly resolve = (name: ObjectName): ObjectName => {
    if (name[0] === "=") return this.#defines.get(name) ?? name;
    const parts = name.replace(/^\\\w+\./, "").split(".");
    if (parts[0][0] === "$") return name;
    if (parts.length === 1 && this.#subvolume) parts.unshift(this.#subvolume);
    if (parts.length === 2 && this.#volume) parts.unshift(this.#volume);
    return this.#volume || this.#subvolume ? parts.join(".") : name;
  };

  /** Carries out the command, if it is one of these. */
  take(reader: Reader): boolean {
    if (reader.take("volume")) this.#setVolume(reader);
    else if (reader.take("add", "define") || reader.take("alter", "define")) {
      const names = readDefineNames(reader);
      const known = this.#defines.get(names[0]) ?? this.#working;
      const file = reader.take(",") ? this.#readAttributes(reader, names[0], known) : known;
      for (const name of names) this.#defines.set(name, file);
    } else if (reader.take("delete", "define")) {
      if (reader.takeText(/=?\*\*?/y)) this.#defines.clear();
      else for (const name of readDefineNames(reader)) this.#defines.delete(name);
    } else if (reader.take("set", "define")) this.#working = this.#readAttributes(reader, "", this.#working);
    else if (reader.take("reset", "define")) {
      if (/\bfile\b|\*/i.test(reader.takeText(/[\w\s,*]*[\w*]/y) ?? "")) this.#working = undefined;
    } else return false;
    return true;
  }

  /** What it leaves out stays as it was; with nothing at all, the defaults are the site's again. */
  #setVolume(reader: Reader): void {
    if (reader.isAtEnd) this.#volume = this.#subvolume = undefined;
    for (const part of reader.takeText(/[\\$]?[a-z]\w*(?:\.\$?[a-z]\w*){0,2}/iy)?.split(".") ?? []) {
      if (part[0] === "$") this.#volume = part;
      else if (part[0] !== "\\") this.#subvolume = part;
    }
  }

  #readAttributes(reader: Reader, name: string, known: ObjectName | undefined): ObjectName | undefined {
    let file = known;
    reader.list(() => {
      if (reader.take("file"))
        file = reader.takeText(/(?:\\\w+\.)?\$\w+(?:\.#\w+)?(?![\w.])/y) ?? this.resolve(reader.objectName());
      else if (reader.take("like")) file = this.resolve(reader.objectName());
      else if (name === DEFAULTS && reader.take("volume")) this.#setVolume(reader);
      else if (reader.take("class")) file = reader.next().text === "map" ? file : undefined;
      else if (!reader.takeText(/[a-z]\w*[ \t]+(?:\([^)]*\)|[^\s,]+)/iy)) reader.expected("an attribute, such as FILE");
    });
    return file;
  }
}

function readDefineNames(reader: Reader): string[] {
  const readOne = (): string =>
    reader.is("=") ? reader.objectName() : reader.fail("a DEFINE name begins with =", Code.MALFORMED_DEFINE);
  return reader.is("(") ? reader.parenthesized(() => reader.list(readOne)) : [readOne()];
}
