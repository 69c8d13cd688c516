import fs from "node:fs";
import path from "node:path";
import { packageRoot } from "../package/root.ts";
import type { Site } from "../site/site.ts";

export function readHostTemplate(name: string): string {
  return fs.readFileSync(path.join(packageRoot, "templates/hosts", name), "utf8");
}

/** With a parameter for each environment variable that `paths` or a gateway reads. */
export function samTemplate(site: Site): string {
  const rules = Object.values(site.config.paths);
  const required = rules.flatMap(({ usersFrom, variablesFrom = {} }) =>
    [usersFrom ?? [], Object.values(variablesFrom)].flat(),
  );
  const taken = new Set<string>();
  let [parameters, conditions, variables] = ["", "", ""];
  for (const name of new Set([...required, ...gatewayVariables(site)])) {
    if (name === "ATP_DATABASE_URL") continue;
    // A parameter's name has only letters and digits, so A_USERS and AUSERS would share one.
    const stem = `Env${name.replaceAll("_", "")}`;
    let parameter = stem;
    for (let number = 2; taken.has(parameter); number++) parameter = stem + number;
    taken.add(parameter);
    parameters += `  ${parameter}:\n    Type: String\n    NoEcho: true\n    Description: ${JSON.stringify(name)}\n`;
    if (required.includes(name)) variables += `          ${name}: !Ref ${parameter}\n`;
    else {
      // Left empty, it is not set at all: an empty variable would hide the configuration's value.
      parameters += '    Default: ""\n';
      conditions += `  Has${parameter}: !Not [!Equals [!Ref ${parameter}, ""]]\n`;
      variables += `          ${name}: !If [Has${parameter}, !Ref ${parameter}, !Ref "AWS::NoValue"]\n`;
    }
  }
  return readHostTemplate("lambda/template.yaml")
    .replace("SITE_NAME", deployedName(site))
    .replace(/ *# SITE_PARAMETERS\r?\n/, parameters + (conditions && `\nConditions:\n${conditions}`))
    .replace(/ *# SITE_VARIABLES\r?\n/, variables);
}

function gatewayVariables({ config }: Site): string[] {
  const tuxedo = Object.keys(config.tuxedo.gateways);
  return [
    ...Object.keys(config.lightwave).flatMap((name) =>
      ["URL", "AUTHORIZATION"].map((suffix) => `ATP_LIGHTWAVE_${name.toUpperCase()}_${suffix}`),
    ),
    ...tuxedo.map((name) => `ATP_TUXEDO_${name.toUpperCase()}_URL`),
    ...(tuxedo.length > 0 ? ["USRNAME", "PASSWD", "DATA"].map((suffix) => `TUXEDO_TPINIT_${suffix}`) : []),
  ];
}

export function wranglerConfig(site: Site): string {
  return readHostTemplate("workers/wrangler.jsonc").replace("SITE_NAME", deployedName(site));
}

/** From the site's folder: under one fixed name, deploying a second site would replace the first. */
function deployedName({ root }: Site): string {
  const words = path
    .basename(root)
    .toLowerCase()
    .slice(0, 50)
    .match(/[a-z\d]+/g);
  return words?.join("-") ?? "site";
}
