import type { View } from "../../../runtime/families/tuxedo/view.ts";
import { unreadViewError, wrongTuxedoService } from "./diagnostics.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import type { TargetName } from "../../page/family.ts";
import { kindOf, ONE_KIND_HINT, usesSql } from "../servers.ts";
import { spanOfSetting } from "../../site/setting-span.ts";
import type { Site } from "../../site/site.ts";
import { checkDatabase } from "../sql/check.ts";
import { readCatalogue } from "./catalogue.ts";

/** Reports faults in the site's field tables, view files, services and gateways. */
export function checkTuxedo(site: Site, target: TargetName, report: Report): void {
  const { services, gateways } = site.config.tuxedo;
  const { views } = readCatalogue(site, report);
  if (Object.values(services).some((service) => usesSql(site, service))) checkDatabase(site, target, report);
  const complain = (path: string[], fault: string, hint: string): void =>
    report.add(wrongTuxedoService(spanOfSetting(site, ["tuxedo", ...path]), fault, hint));

  for (const [name, { kind, url, transactionPath }] of Object.entries(gateways)) {
    const path = ["gateways", name];
    if (!kind || !url) complain(path, `the gateway ${name} is not complete`, 'Give it a "kind" and a "url".');
    if (kind === "salt" && transactionPath) {
      complain(path, "SALT's REST gateway has no transactions", 'Remove "transactionPath".');
    }
  }
  const suspect = findErrorMember(views);
  for (const [name, service] of Object.entries(services)) {
    const path = ["services", name];
    const { gateway, program, replyView } = service;
    if (!kindOf(service)) complain(path, `the service ${name} must be of one kind`, ONE_KIND_HINT);
    if (gateway && !Object.hasOwn(gateways, gateway)) {
      complain([...path, "gateway"], `there is no gateway ${gateway}`, 'Describe it under "tuxedo.gateways".');
    }
    if (replyView && !views.some((view) => view.name === replyView)) {
      complain([...path, "replyView"], `there is no view ${replyView}`, 'List its file under "tuxedo.viewFiles".');
    }
    const behind = gateway ? gateways[gateway] : undefined;
    for (const key of ["method", "arrayField"] as const) {
      if (service[key] && behind?.kind !== "salt") {
        complain([...path, key], `only a service behind SALT has "${key}"`, "Remove it.");
      }
    }
    if (suspect && behind?.kind === "endurox" && (service.errorField ?? behind.errorField) === undefined) {
      report.add(unreadViewError(spanOfSetting(site, ["tuxedo", ...path]), suspect.view, suspect.member));
    }
    if (program && target === "workers") {
      complain(
        [...path, "program"],
        "a Worker cannot start a program",
        "Make the service a module or put it behind a gateway.",
      );
    }
  }
}

/** restincl's `json2view` style needs a member for the code and one for the message. */
function findErrorMember(views: readonly View[]): { view: string; member: string } | undefined {
  for (const { name, members } of views) {
    const code = members.find((member) => /(rsp|resp|err|ret|rc).*(code|cd|no)$|^e?code$|^rc$/i.test(member.name));
    if (code && members.some((member) => /msg|message|text/i.test(member.name)))
      return { view: name, member: code.name };
  }
  return undefined;
}
