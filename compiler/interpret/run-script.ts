import * as escapers from "../../runtime/output/escapers.ts";
import type { Fixed } from "../../runtime/output/fixed.ts";
import type { Page } from "../../runtime/page/page.ts";
import type { Reply } from "../../runtime/support/reply.ts";
import { runPage } from "../../runtime/page/run-page.ts";
import type { LoadedScript } from "./loaded-script.ts";
import { defineGlobals, defineHidden, type Library } from "./page-globals.ts";
import type { Realm } from "./realm.ts";

export interface Surroundings extends Library {
  /** The script that `atp.execute` means by that name. Throws if there is none. */
  findExecuted(written: string): LoadedScript;
}

/**
 * Runs a page's script to its end, in this thread. A request gets a fresh `realm`; one that is used again keeps the
 * variables of the page before.
 */
export function runScript(script: LoadedScript, page: Page, realm: Realm, surroundings: Surroundings): Reply {
  const texts: Record<string, Fixed[]> = {};
  const run = (next: LoadedScript): void => {
    texts[next.source.name] = next.texts;
    realm.run(next);
  };
  defineHidden(realm.global, "$atp", { page, out: page.out, texts, escapers });
  defineGlobals(realm.global, page, surroundings, (file) => {
    page.stayEnded();
    run(surroundings.findExecuted(String(file)));
  });
  // Calls block in this mode, so there is never a promise to wait for.
  return runPage({ headers: script.source.headers, render: () => run(script) }, page) as Reply;
}
