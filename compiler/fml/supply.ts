import path from "node:path";
import { Report } from "../diagnostics/diagnostic.ts";
import type { Site } from "../site/site.ts";
import { sqlSupplyOf } from "../sql/supply.ts";
import { readCatalogue } from "./catalogue.ts";
import { refreshServiceTypes } from "./service-types.ts";
import { kindsOf, type ServiceSettings, usesSql } from "./settings.ts";

const json = JSON.stringify;

/** The module that is a site's `TuxedoSupply`. What `checkTuxedo` reports is left out of it. */
export function tuxedoSupply(site: Site): string {
  const { services, timeoutSeconds } = site.config.tuxedo;
  const { fields, views } = readCatalogue(site, new Report());
  refreshServiceTypes(site, fields, views);
  const head = new Set<string>();
  const entries = Object.entries(services).flatMap(([name, service]) => {
    const server = serverOf(site, name, service, head);
    const timeout = (service.timeoutSeconds ?? timeoutSeconds) * 1000;
    return server ? [`[${json(name)}, { timeout: ${timeout}, create: (site) => ${server} }]`] : [];
  });
  return `${[...head].join("\n")}
export const fields = ${json(fields)};
export const views = ${json(views)};
export const services = new Map([${entries.join(",\n")}]);
`;
}

function serverOf(site: Site, name: string, service: ServiceSettings, head: Set<string>): string | undefined {
  const runtime = (exported: string, file: string): string => {
    head.add(`import { ${exported} } from "atpc/runtime/${file}.ts";`);
    return exported;
  };
  const [kind, other] = kindsOf(service);
  switch (other ? undefined : kind) {
    case undefined:
      return undefined;
    case "loopback":
      return runtime("loopbackService", "tuxedo/service");
    case "module": {
      const load = `() => import(${json(path.join(site.root, service.module!))})`;
      const hasSql = usesSql(site, service);
      if (hasSql) head.add(`const database = ${json(sqlSupplyOf(site))};`);
      const openSql = hasSql ? `(call) => ${runtime("serverSql", "sql/server")}(call, database)` : "undefined";
      return `${runtime("moduleService", "tuxedo/module")}({ load: ${load}, openSql: ${openSql} })`;
    }
    case "program":
      return `${runtime("programService", "tuxedo/program")}(site, ${json({ program: service.program, maxServers: service.maxServers })})`;
    case "gateway": {
      const { kind: product, url, transactionPath } = site.config.tuxedo.gateways[service.gateway!] ?? {};
      if (!product || !url) return undefined;
      const args = [{ name: service.gateway, url, transactionPath }, service.path ?? `/${encodeURIComponent(name)}`];
      if (product === "salt" && service.replyView !== undefined) args.push(service.replyView);
      return `${runtime(`${product}Service`, `tuxedo/gateways/${product}`)}(site, ${args.map((each) => json(each)).join(", ")})`;
    }
  }
}
