import { pathmonKey } from "../../../../runtime/families/pathway/server-class.ts";
import { Report } from "../../../diagnostics/diagnostic.ts";
import { kindOf, moduleMembers, useRuntime } from "../../servers.ts";
import type { Site } from "../../../site/site.ts";
import { loadDictionary } from "../dictionaries.ts";
import { faultsOf } from "./check.ts";
import { type ClassSettings, classesOf, codePageNamed } from "./settings.ts";
import { refreshServerTypes } from "./types.ts";

const json = JSON.stringify;

/** The module that is a site's `PathwaySupply`. It imports only the kinds of server that the site has. */
export function pathwaySupply(site: Site): string {
  const head = new Set<string>();
  const dictionaries: unknown[] = [];
  const dictionaryOf = ({ dictionary }: ClassSettings): string => {
    if (dictionary === undefined) return "undefined";
    const data = loadDictionary(site, dictionary, new Report());
    if (!dictionaries.includes(data)) head.add(`const dictionary${dictionaries.push(data) - 1} = ${json(data)};`);
    return `dictionary${dictionaries.indexOf(data)}`;
  };

  function serverOf(settings: ClassSettings): string {
    const { program, maxServers, gateway, operations } = settings;
    switch (kindOf(settings)!) {
      case "loopback":
        return useRuntime(head, "loopbackServer", "servers/loopback");
      case "module":
        return `${useRuntime(head, "openModule", "pathway/module-server")}({ dictionary: ${dictionaryOf(settings)}, ${moduleMembers(site, settings, head)} })`;
      case "program":
        return `new ${useRuntime(head, "ProgramPool", "servers/program-pool")}(site, ${json({ program, maxServers })})`;
      case "gateway": {
        const target = json({ name: gateway, url: site.config.lightwave[gateway!] });
        return `${useRuntime(head, "openLightWave", "pathway/lightwave/index")}({ gateway: ${target}, dictionary: ${dictionaryOf(settings)}, operations: ${json(operations)} })`;
      }
    }
  }

  const pathmons = new Map(Object.keys(site.config.pathway).map((name) => [pathmonKey(name), [] as string[]]));
  for (const { pathmon, name, settings } of classesOf(site)) {
    // A build reports the fault, but `atpc run` and the dev server only get this far.
    const [fault] = faultsOf(site, settings, new Report());
    const server = fault
      ? `({ send: () => (${json({ failure: "start", reason: `it ${fault.fault}` })}) })`
      : serverOf(settings);
    const { timeoutSeconds: timeout, tmf } = settings;
    const facts = json({ timeout, tmf, codePage: codePageNamed(settings.codePage) ?? undefined });
    pathmons
      .get(pathmonKey(pathmon))!
      .push(`[${json(name.toUpperCase())}]: { ...${facts}, open: (site) => ${server} }`);
  }
  refreshServerTypes(site);
  const members = [...pathmons].map(([name, classes]) => `${json(name)}: {\n${classes.join(",\n")}\n}`);
  return `${[...head].join("\n")}\nexport const pathmons = {${members.join(",\n")}};\n`;
}
