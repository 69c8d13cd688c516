import { Report } from "../../compiler/diagnostics/diagnostic.ts";
import { loadScript } from "../../compiler/interpret/loaded-script.ts";
import { Realm } from "../../compiler/interpret/realm.ts";
import { runScript, type Surroundings } from "../../compiler/interpret/run-script.ts";
import { prepareScript } from "../../compiler/interpret/script.ts";
import { settingsOf } from "../../compiler/site/settings.ts";
import { Page } from "../../runtime/page/page.ts";
import type { Reply } from "../../runtime/support/reply.ts";
import { createContext } from "../../runtime/site/context.ts";
import { loadData, type Workload } from "../workloads/index.ts";
import type { Render } from "./index.ts";
import { INCOMING, PAGE, refuseErrors, siteOf } from "./site.ts";

/** Interpreted mode at its best: in this thread, with no message to a worker, and with its buffer lent. */
export async function prepare(workload: Workload, context: "fresh" | "reused"): Promise<Render> {
  const nextData = await loadData(workload);
  const site = siteOf(workload);
  const report = new Report();
  const prepared = prepareScript(site, PAGE, report);
  refuseErrors(report.all);
  const script = loadScript({ ...prepared!, id: 1, name: PAGE });
  const siteContext = createContext({ settings: settingsOf(site) });
  const surroundings: Surroundings = {
    families: [],
    globalNames: ["nextData"],
    readGlobal: () => nextData,
    findExecuted(written) {
      throw new Error(`a workload is one page, and cannot execute ${written}`);
    },
  };
  const reused = context === "reused" ? new Realm() : undefined;
  let last: Reply | undefined;
  return () => {
    last?.lender?.release();
    last = runScript(script, new Page(siteContext, INCOMING), reused ?? new Realm(), surroundings);
    return last.body;
  };
}
