import { Script } from "node:vm";
import { LEGACY_MEMBERS } from "../../runtime/language/legacy.ts";
import { type Fixed, fixed } from "../../runtime/output/fixed.ts";
import { positionIn } from "../page/parse/origins.ts";
import type { NumberedScript } from "./script-cache.ts";

/** A script as V8 has compiled it. It can run in any context of this thread. */
export interface LoadedScript {
  source: NumberedScript;
  compiled: Script;
  texts: Fixed[];
  needsLegacy: boolean;
  needsInstanceOf: boolean;
}

const LEGACY_WORD = new RegExp(`\\b(${LEGACY_MEMBERS.join("|")}|uneval)\\b`);

export function loadScript(source: NumberedScript): LoadedScript {
  return {
    source,
    compiled: new Script(source.code, { filename: `atp-script-${source.id}` }),
    texts: source.texts.map(fixed),
    needsLegacy: LEGACY_WORD.test(source.code),
    needsInstanceOf: source.code.includes("instanceof"),
  };
}

/** `file:line:column` of the innermost frame of an error's stack that is in one of `scripts`, which go by id. All such go to `found`. */
export function locateIn(
  scripts: ReadonlyMap<number, LoadedScript>,
  error: unknown,
  found: string[] = [],
): string | undefined {
  for (const [, id, line, column] of stackOf(error).matchAll(/^ +at .*?\batp-script-(\d+):(\d+):(\d+)/gm)) {
    const script = scripts.get(Number(id));
    if (script) found.push(positionIn(script.source.origins, Number(line), Number(column)));
  }
  return found[0];
}

function stackOf(error: unknown): string {
  try {
    const { stack, message } = error as Error;
    // The message may quote a visitor's text, which is not to be taken for a frame.
    return message ? String(stack).replace(message, "") : String(stack);
  } catch {
    // A page may throw null, or an object whose getter throws.
    return "";
  }
}
