import { findNodeAtLocation, parseTree } from "jsonc-parser";
import { wrongTuxedoService } from "../diagnostics/catalogue/tuxedo.ts";
import { Report } from "../diagnostics/diagnostic.ts";
import type { TargetName } from "../families/family.ts";
import type { Site } from "../site/site.ts";
import type { Span } from "../site/source-file.ts";
import { checkDatabase } from "../sql/check.ts";
import { readCatalogue } from "./catalogue.ts";
import { kindsOf, usesSql } from "./settings.ts";

/** Reports faults in the site's field tables, view files, services and gateways. */
export function checkTuxedo(site: Site, target: TargetName, report: Report): void {
  const { services, gateways } = site.config.tuxedo;
  const { views } = readCatalogue(site, report);
  if (Object.values(services).some((service) => usesSql(site, service))) checkDatabase(site, target, report);
  const complain = (path: string[], fault: string, hint: string): void =>
    report.add(wrongTuxedoService(spanOfKey(site, path), fault, hint));

  for (const [name, { kind, url, transactionPath }] of Object.entries(gateways)) {
    const path = ["gateways", name];
    if (!kind || !url) complain(path, `the gateway ${name} is not complete`, 'Give it a "kind" and a "url".');
    if (kind === "salt" && transactionPath) {
      complain(path, "SALT's REST gateway has no transactions", 'Remove "transactionPath".');
    }
  }
  for (const [name, service] of Object.entries(services)) {
    const path = ["services", name];
    const { gateway, program, replyView } = service;
    if (kindsOf(service).length !== 1) {
      complain(
        path,
        `the service ${name} must be of one kind`,
        'Give it just one of "loopback", "module", "program" and "gateway".',
      );
    }
    if (gateway && !Object.hasOwn(gateways, gateway)) {
      complain([...path, "gateway"], `there is no gateway ${gateway}`, 'Describe it under "tuxedo.gateways".');
    }
    if (replyView && !views.some((view) => view.name === replyView)) {
      complain([...path, "replyView"], `there is no view ${replyView}`, 'List its file under "tuxedo.viewFiles".');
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

function spanOfKey(site: Site, path: string[]): Span {
  const file = site.read("atp.config.json", new Report());
  const key = findNodeAtLocation(parseTree(file.text, [], { allowTrailingComma: true })!, ["tuxedo", ...path])?.parent
    ?.children?.[0];
  return key ? file.span(key.offset, key.offset + key.length) : file.span(0);
}
