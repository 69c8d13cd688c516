import { SourceFile } from "../../../../diagnostics/source-file.ts";
import { providerOf } from "../../../../page/analyze/storage.ts";
import { listStretches } from "../../stretches.ts";
import type { Cursor } from "../cursor/cursor.ts";
import { positionOf } from "../positions.ts";
import type { Modules } from "./type-server.ts";

/** A place in some TypeScript, to ask tsc about. */
export interface Question {
  modules: Modules;
  at: { position: { line: number; character: number } };
}

/** Where tsc can tell about the name at the cursor. */
export function toQuestion(cursor: Cursor): Question | undefined {
  return aboutProvided(cursor) ?? aboutGenerated(cursor);
}

/** A page's module may wrap one of the site's globals, or hide a built-in's type, so these are asked about directly. */
function aboutProvided({ chain, word, draft }: Cursor): Question | undefined {
  const names = chain && [...chain, word.text || "x"];
  if (!names || !draft) return undefined;
  const provider = draft.isOwn(names[0], word.start) ? undefined : providerOf(names[0], draft.site);
  if (provider !== "globals" && provider !== "built-in") return undefined;
  const head = provider === "globals" ? 'import * as globals from "#globals";\nglobals.' : "";
  const code = head + names.join(".");
  return at({ code, resources: [] }, code.length - names.at(-1)!.length);
}

function aboutGenerated({ draft, word }: Cursor): Question | undefined {
  const output = draft?.emit();
  if (!draft || !output) return undefined;
  const stretch = listStretches(output.code, output.map, (name) => draft.read(name)).find(
    ({ origin }) => origin.file === draft.file && origin.start === word.start && origin.end > origin.start,
  );
  if (!stretch) return undefined;
  // A member that the compiler does not know of, on a string for one, is read through a cast that hides the type.
  const before = output.code.slice(0, stretch.start).replace(/ as Dynamic\)\.$/, ").");
  return at({ code: before + output.code.slice(stretch.start), resources: output.resources }, before.length);
}

function at(modules: Modules, offset: number): Question {
  return { modules, at: { position: positionOf(new SourceFile("", modules.code), offset) } };
}
