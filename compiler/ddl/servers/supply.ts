import path from "node:path";
import { pathmonKey } from "../../../runtime/pathway/server-class.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import type { Site } from "../../site/site.ts";
import { sqlSupplyOf } from "../../sql/supply.ts";
import { loadDictionary } from "../dictionaries.ts";
import { faultsOf } from "./check.ts";
import { type ClassSettings, classesOf, codePageNamed, kindOf, usesSql } from "./settings.ts";
import { refreshServerTypes } from "./types.ts";

const json = JSON.stringify;

/** The module that is a site's `PathwaySupply`. It imports only the kinds of server that the site has. */
export function pathwaySupply(site: Site): string {
  const head = new Set<string>();
  const dictionaries: unknown[] = [];
  const runtime = (name: string, file: string): string => {
    head.add(`import { ${name} } from "atpc/runtime/${file}.ts";`);
    return name;
  };
  const dictionaryOf = ({ dictionary }: ClassSettings): string => {
    if (dictionary === undefined) return "undefined";
    const data = loadDictionary(site, dictionary, new Report());
    if (!dictionaries.includes(data)) head.add(`const dictionary${dictionaries.push(data) - 1} = ${json(data)};`);
    return `dictionary${dictionaries.indexOf(data)}`;
  };

  const sqlOpener = (): string => {
    head.add(`const database = ${json(sqlSupplyOf(site))};`);
    return `(call) => ${runtime("serverSql", "sql/server")}(call, database)`;
  };

  function serverOf(settings: ClassSettings): string {
    const { module, program, maxServers, gateway, operations } = settings;
    switch (kindOf(settings)!) {
      case "loopback":
        return runtime("loopbackServer", "servers/loopback");
      case "module": {
        const load = `() => import(${json(path.join(site.root, module!))})`;
        const openSql = usesSql(site, settings) ? sqlOpener() : "undefined";
        return `${runtime("openModule", "pathway/module-server")}({ load: ${load}, dictionary: ${dictionaryOf(settings)}, openSql: ${openSql} })`;
      }
      case "program":
        return `new ${runtime("ProgramPool", "servers/program-pool")}(site, ${json({ program, maxServers })})`;
      case "gateway": {
        const target = json({ name: gateway, url: site.config.lightwave[gateway!] });
        return `${runtime("openLightWave", "pathway/lightwave/index")}({ gateway: ${target}, dictionary: ${dictionaryOf(settings)}, operations: ${json(operations)} })`;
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
