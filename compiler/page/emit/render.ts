import type { PageFacts } from "../analyze/index.ts";
import type { Frame } from "../analyze/scope/model.ts";
import { braces, type Code } from "./code.ts";
import { emitScopeEntry, emitUnitBody } from "./declarations.ts";
import type { Emitter } from "./emitter.ts";
import { functionName } from "./functions.ts";
import type { LibraryModule } from "./library.ts";
import { emitOwnSetUp, emitPageSetUp } from "./set-up.ts";
import { emitStatements } from "./statement-list.ts";
import { inWaitingBody, isMadeAsync } from "./waiting.ts";

/** The page's one function. Its set-up is worked out last, from what its body turned out to use. */
export function emitRender(e: Emitter, facts: PageFacts, libraries: readonly LibraryModule[]): Code {
  const { scopes, waits } = facts;
  const { program } = scopes.top.unit;
  const statements = emitStatements(e, program.body, 0, program.end!);
  const files = [...scopes.executed.values()].flatMap((frame) => [
    "",
    emitUnitFunction(e, frame, functionName(e, frame), emitUnitBody(e, frame)),
  ]);
  const entry = emitScopeEntry(e, scopes.top.scope);
  const own = emitOwnSetUp(e);
  const opening = [...emitPageSetUp(e, facts, libraries), ...own, ...entry];
  const body = [...opening, ...(opening.length > 0 ? [""] : []), ...statements, ...files];
  const parameter = `${e.local("page")}: ${e.runtimeType("Page")}`;
  return ["export ", signature("render", parameter, waits.frames.has(scopes.top)), braces(body)];
}

/** A function that runs the top level of a file or a library. */
export function emitUnitFunction(e: Emitter, frame: Frame, name: string, lines: Code[]): Code {
  return [signature(name, "", isMadeAsync(e, frame)), braces(inWaitingBody(e, frame, lines))];
}

function signature(name: string, parameters: string, isAsync: boolean): string {
  return isAsync ? `async function ${name}(${parameters}): Promise<void> ` : `function ${name}(${parameters}): void `;
}
