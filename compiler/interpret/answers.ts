import type { Awaitable } from "../../runtime/support/awaitable.ts";
import type { Dynamic } from "../../runtime/support/dynamic.ts";
import type { Service, Sessions } from "../../runtime/page/service.ts";
import { isPageText, resolveName } from "../page/scan/resolve-name.ts";
import type { Site } from "../site/site.ts";
import { formatPosition } from "../diagnostics/source-file.ts";
import { Membrane } from "./membrane.ts";
import type { PageThread } from "./page-thread.ts";
import type { Question } from "./protocol.ts";
import type { FindResource } from "./resources.ts";
import type { NumberedScript, ScriptCache } from "./script-cache.ts";

/** What the main thread holds for all requests to a site. */
export interface MainSide {
  site: Site;
  scripts: ScriptCache;
  findResource: FindResource;
  services: ReadonlyMap<string, Service>;
  /** The `globals` module, if it runs on this thread. */
  globals: object | undefined;
}

/** Answers the questions of one run of a page. */
export function answersFor(
  main: MainSide,
  page: NumberedScript,
  sessions: Sessions,
  thread: PageThread,
): (question: Question) => Awaitable<unknown> {
  const scripts = new Map([[page.id, page]]);
  let membrane: Membrane | undefined;

  return function answer(question): Awaitable<unknown> {
    switch (question.kind) {
      case "script":
        return scripts.get(question.id);
      case "execute": {
        const script = findExecuted(main, question.written, page.name, [...scripts.values()]);
        scripts.set(script.id, script);
        return script.id;
      }
      case "resource":
        return main.findResource(question.resourceKind, question.name);
      case "call": {
        const session: Dynamic = sessions.of(main.services.get(question.service)!);
        return session[question.method](...question.args);
      }
      case "operate":
        membrane ??= new Membrane(globalThis, (operation) => thread.operate(operation, answer), main.globals);
        return membrane.perform(question.operation, true);
    }
  };
}

function findExecuted(
  { site, scripts }: MainSide,
  written: string,
  page: string,
  callers: NumberedScript[],
): NumberedScript {
  const name = resolveName(site, written, [page]);
  const mayBePicked = name !== undefined && isPageText(site, name) && site.list().includes(name);
  if (name === undefined || !(mayBePicked || callers.some((caller) => executesByName(caller, written)))) {
    throw new Error(`the site has no file ${written} to execute`);
  }
  const script = scripts.get(name, page);
  if ("severity" in script) throw new SyntaxError(`${formatPosition(script.span)}: ${script.message}`);
  return script;
}

function executesByName({ code }: NumberedScript, written: string): boolean {
  const calls = code.matchAll(/\bexecute\s*\(\s*(["'])(.*?)\1\s*\)/g);
  return [...calls].some(([, , literal]) => literal.replaceAll("\\\\", "\\") === written);
}
