import type { CatalogContents } from "../engines/engine.ts";
import { Code, fail } from "../errors.ts";
import type { ObjectName } from "../parse/ast.ts";
import { quoteName, type Relation, type Table } from "./model.ts";

/** The database's tables and views at one moment, and how a statement's names lead to them. */
export class Catalog {
  readonly relations: readonly Relation[];
  /** Differs after any change of definitions. */
  readonly stamp: string;
  /** As the stamp, for an engine whose queries can check it themselves. */
  readonly edition: number | undefined;
  /** Whether atpc has its own table there yet. */
  readonly isKept: boolean;
  readonly #defines: Record<string, string>;

  constructor(contents: CatalogContents, defines: Record<string, string>) {
    this.relations = contents.relations;
    this.stamp = contents.stamp;
    this.edition = contents.edition;
    this.isKept = contents.isKept;
    this.#defines = defines;
  }

  get tables(): Table[] {
    return this.relations.filter((each) => each.kind === "table");
  }

  /** The Guardian name, completed from `=_DEFAULTS`. One database is one node, so the node is dropped. */
  fullName(written: ObjectName): string {
    const name = written[0] !== "=" ? written : this.#defines[written];
    if (name === undefined) fail(Code.UNKNOWN_DEFINE, `the DEFINE ${written} does not exist; add it to "defines"`);
    const parts = partsOf(name);
    const defaults = partsOf(this.#defines["=_defaults"] ?? "");
    return (
      parts[0][0] === "$" || defaults.length < 2
        ? parts
        : [...defaults.slice(0, Math.max(0, 3 - parts.length)), ...parts]
    ).join(".");
  }

  find(written: ObjectName): Relation | undefined {
    const name = this.fullName(written);
    const [file, subvolume] = name.split(".").reverse();
    const foreign = this.tables.filter((table) => table.foreign?.table === file);
    return (
      pick(
        this.relations.filter((each) => each.kind === "view" || !each.foreign),
        name,
      ) ??
      foreign.find((table) => table.foreign!.schema === subvolume) ??
      foreign.find((table) => table.foreign!.isVisible)
    );
  }

  get(written: ObjectName): Relation {
    const name = this.fullName(written);
    const shown = name === written ? name : `${written} (${name})`;
    return this.find(written) ?? fail(Code.UNKNOWN_TABLE, `the table or view ${shown} does not exist`);
  }

  getTable(written: ObjectName): Table {
    const relation = this.get(written);
    return relation.kind === "table" ? relation : fail(Code.INVALID, `${written} is a view, not a table`);
  }

  /** A name for a new table or index in the engine: the file's own if that is free. */
  freePhysical(name: string): string {
    const taken = new Set(this.tables.flatMap((table) => [table, ...table.indexes].map(({ physical }) => physical)));
    const stem = name
      .split(".")
      .at(-1)!
      .replace(/^(?=atp_|sqlite_|pg_)/, "t_")
      .slice(0, 50);
    for (let count = 1; ; count++) {
      const physical = quoteName(count === 1 ? stem : `${stem}_${count}`);
      if (!taken.has(physical)) return physical;
    }
  }
}

/** The one of that very name, else the only one whose name ends so. */
export function pick<T extends { name: string }>(all: readonly T[], name: string): T | undefined {
  const same = all.find((each) => each.name === name);
  const fitting = same ? [same] : all.filter((each) => each.name.endsWith(`.${name}`));
  if (fitting.length > 1) fail(Code.AMBIGUOUS, `${name} could be ${fitting.map((each) => each.name).join(" or ")}`);
  return fitting[0];
}

/** What a table is called in a statement that gives it no correlation name. */
export function implicitName(written: ObjectName): string {
  return written[0] === "=" ? written.slice(1).replace(/[-^]/g, "_") : written.split(".").at(-1)!;
}

function partsOf(name: string): string[] {
  return name
    .trim()
    .toLowerCase()
    .replace(/^\\\w+\./, "")
    .split(".");
}
