import { Report } from "../../diagnostics/diagnostic.ts";
import { kindOf, moduleMembers, useRuntime } from "../servers.ts";
import type { Site } from "../../site/site.ts";
import { readCatalogue } from "./catalogue.ts";
import { refreshServiceTypes } from "./service-types.ts";
import type { ServiceSettings } from "./settings.ts";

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
  switch (kindOf(service)) {
    case undefined:
      return undefined;
    case "loopback":
      return useRuntime(head, "loopbackService", "tuxedo/service");
    case "module":
      return `${useRuntime(head, "moduleService", "tuxedo/module")}({ ${moduleMembers(site, service, head)} })`;
    case "program":
      return `${useRuntime(head, "programService", "tuxedo/program")}(site, ${json({ program: service.program, maxServers: service.maxServers })})`;
    case "gateway": {
      const gateway = site.config.tuxedo.gateways[service.gateway!] ?? {};
      const { kind: product, url, transactionPath } = gateway;
      if (!product || !url) return undefined;
      const { path = `/${encodeURIComponent(name)}`, errorField = gateway.errorField } = service;
      const { method, replyView, arrayField } = service;
      const args = [
        { name: service.gateway, url, transactionPath },
        { path, method, replyView, errorField, arrayField },
      ];
      return `${useRuntime(head, `${product}Service`, `tuxedo/gateways/${product}`)}(site, ${args.map((each) => json(each)).join(", ")})`;
    }
  }
}
