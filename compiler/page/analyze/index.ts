import { isSeenByEngine } from "../../../runtime/language/built-ins.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import type { LinkedSite } from "../family.ts";
import { Memo } from "../memo.ts";
import type { ReadPage } from "../read-page.ts";
import { Notes } from "../notes.ts";
import { reportCorners } from "./corners.ts";
import { checkWaits, findRecursive, findWaits, LIBRARY_STATEMENTS, type Reach, type Waits } from "./effects.ts";
import { reportEscapedMarkup } from "./escaped-markup.ts";
import { type Finding, Findings, type Known } from "./findings.ts";
import { analyzePart, type Others, type Part } from "./part.ts";
import type { Frame } from "./scope/model.ts";
import { reportFindings } from "./warnings.ts";
import { World } from "./world.ts";

/** All that the emitter needs to know of one part of a page. */
export interface Facts extends Part {
  world: World;
  /** What can reach a call that blocks, and so is `async` or awaited. */
  waits: Reach;
  recursive: ReadonlySet<Frame>;
}

/** The facts of the page's own script, and what it has to set up for all its parts. */
export interface PageFacts extends Facts {
  libraries: Part[];
  known: Known;
  /** The names that built-ins may be given; undefined for any. */
  added: string[] | undefined;
  /** Those of them that some read looks for directly, so that they have to be there for real. */
  real: string[];
}

export function analyzePage(page: ReadPage, site: LinkedSite, report: Report, includes: Set<string>): PageFacts {
  const parts = analyzeParts(page, site, includes);
  const effects = new Findings();
  const lists = [effects, ...parts.map(({ findings }) => findings)];
  const known: Known = { has: (kind, name) => lists.some((list) => list.has(kind, name)) };
  const world = new World(known);
  const namesOf = (kind: Finding): string[] => lists.flatMap((list) => [...list.namesOf(kind)].filter(Boolean));
  const candidates = world.hasRealm ? [...namesOf("adds"), ...namesOf("stores")] : [];
  const added = world.adds("*") ? undefined : [...new Set(candidates)].filter((key) => world.adds(key));
  const real = [...new Set(namesOf("reads directly"))].filter((key) => key !== "*" && world.adds(key));
  // What is really changed must be taken back round each wait, and so the page has to know when it really waits.
  if (
    !added ||
    real.length > 0 ||
    added.some((key) => isSeenByEngine(key) || key === "join") ||
    (added.length > 0 && world.has("reflects"))
  )
    effects.add("eager");
  // `cursor[name]()`, or a library's `invoke(cursors, "close")`.
  if (namesOf("frees method").some((name) => world.has("spells", name))) effects.add("waits");
  if (effects.has("waits")) effects.add("eager");
  settleWaits(parts, known, effects);

  const own = parts.pop()!;
  const facts = { ...factsOf(own, known), libraries: parts, known, added, real };
  for (const part of [...parts, own]) report.add(...part.diagnostics);
  checkWaits(own, report);
  reportEscapedMarkup(facts, report);
  reportOn(facts, report);
  return facts;
}

/**
 * The libraries, then the page's own script. What one finds can void what another assumed, so they are analysed until none
 * has to be again. A library keeps its analyses, and most pages find the one that they need.
 */
function analyzeParts(page: ReadPage, site: LinkedSite, includes: Set<string>): Part[] {
  const libraries = [...page.libraries, undefined];
  const own = new Memo<Part>();
  const parts: Part[] = [];
  /** Of every analysis so far. Nothing is taken back, so this ends. */
  const found: Findings[][] = libraries.map(() => []);
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    libraries.forEach((library, index) => {
      const others: Others = {
        has: (kind, name) =>
          kind === "part"
            ? libraries.length > 1
            : found.some(
                (lists, i) =>
                  (i !== index || kind === "exposes" || kind === "replaces") &&
                  lists.some((list) => list.has(kind, name)),
              ),
        importOf: (name) => parts.find(({ exports }, i) => i < index && exports.has(name))?.exports.get(name),
        pageName: () => page.file.name,
      };
      const part = (library?.analyses ?? own).get(others, (asked) =>
        analyzePart(library?.page ?? page, library, site, asked, includes),
      );
      if (part === parts[index]) return;
      parts[index] = part;
      found[index].push(part.findings);
      isSettled = false;
    });
  }
  return parts;
}

const waitsByPart = new Notes<Part, Memo<Waits>>();

function waitsOf(part: Part, known: Known): Waits {
  if (!waitsByPart.has(part)) waitsByPart.set(part, new Memo());
  return waitsByPart.get(part)!.get(known, (asked) => findWaits(part, new World(asked)));
}

function settleWaits(parts: readonly Part[], known: Known, effects: Findings): void {
  for (let size = -1; size !== effects.size;) {
    size = effects.size;
    parts.forEach((part, index) => {
      const { findings } = waitsOf(part, known);
      for (const name of findings.namesOf("waits"))
        effects.add("waits", name === LIBRARY_STATEMENTS ? String(index) : name);
      if (findings.has("eager")) effects.add("eager");
    });
  }
}

export function factsOf(part: Part, known: Known): Facts {
  return { ...part, world: new World(known), waits: waitsOf(part, known), recursive: findRecursive(part.flow) };
}

export function reportOn(facts: Facts, report: Report): void {
  reportFindings(facts, report);
  reportCorners(facts, report);
}
