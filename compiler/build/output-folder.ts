import fs from "node:fs";
import path from "node:path";
import { UsageError } from "../diagnostics/usage-error.ts";
import { BUILD_MARKER } from "../site/files.ts";
import { keepForServers } from "./running-servers.ts";

/** By path in the output folder. */
export type OutputFiles = Map<string, string | Uint8Array | { copyOf: string }>;

interface Marker {
  /** The version of the folder's layout. */
  format: number;
  /** The names at the top of the folder that the build wrote. */
  entries: string[];
}

const FORMAT = 1;

/** The names in `out` that an earlier build wrote. Throws unless the folder is absent, empty or a build's. */
export function claimFolder(out: string): string[] {
  const stats = fs.statSync(out, { throwIfNoEntry: false });
  if (!stats || (stats.isDirectory() && fs.readdirSync(out).length === 0)) return [];
  const marker = readMarker(out);
  if (!marker)
    throw new UsageError(`${out} is not the output of a build, so it is left alone; name another folder with --out`);
  if (marker.format > FORMAT)
    throw new UsageError(`${out} was built by a later atpc; delete it, or name another folder with --out`);
  return fs.readdirSync(out).filter((name) => marker.entries.includes(name));
}

/** Writes all the files beside the earlier build, then swaps them in. What others have put in the folder stays. */
export function writeFolder(out: string, files: OutputFiles): void {
  const earlier = claimFolder(out);
  const entries = [...new Set([...files.keys()].map((name) => name.split("/")[0]))].sort();
  fs.mkdirSync(out, { recursive: true });
  // Marked first, so that a build that is killed leaves a folder which the next one may use.
  writeMarker(out, [...new Set([...earlier, ...entries])]);
  const stage = fs.mkdtempSync(path.join(out, ".stage-"));
  try {
    // Before the writing, which gives a server time to finish what it was reading.
    keepForServers(out);
    for (const [name, content] of files) writeFile(path.join(stage, "new", name), content);
    fs.mkdirSync(path.join(stage, "old"));
    // And for any that has started since.
    keepForServers(out);
    moveAll([
      ...claimFolder(out).map((name) => [path.join(out, name), path.join(stage, "old", name)]),
      ...entries.map((name) => [path.join(stage, "new", name), path.join(out, name)]),
    ]);
    writeMarker(out, entries);
  } finally {
    fs.rmSync(stage, { recursive: true, force: true });
  }
}

function writeFile(file: string, content: string | Uint8Array | { copyOf: string }): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  if (typeof content === "object" && "copyOf" in content) fs.copyFileSync(content.copyOf, file);
  else fs.writeFileSync(file, content);
}

/** Makes every move, or none. */
function moveAll(moves: string[][]): void {
  let done = 0;
  try {
    for (; done < moves.length; done++) fs.renameSync(moves[done][0], moves[done][1]);
  } catch (error) {
    for (const [from, to] of moves.slice(0, done).reverse()) fs.renameSync(to, from);
    throw error;
  }
}

function readMarker(out: string): Marker | undefined {
  try {
    const marker: Marker = JSON.parse(fs.readFileSync(path.join(out, BUILD_MARKER), "utf8"));
    return marker.format > FORMAT || (marker.format === FORMAT && Array.isArray(marker.entries)) ? marker : undefined;
  } catch {
    return undefined;
  }
}

function writeMarker(out: string, entries: string[]): void {
  const marker: Marker = { format: FORMAT, entries };
  fs.writeFileSync(path.join(out, BUILD_MARKER), `${JSON.stringify(marker, undefined, 2)}\n`);
}
