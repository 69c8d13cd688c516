import fs from "node:fs";
import path from "node:path";
import { packageRoot } from "../package/root.ts";
import type { Site } from "../site/site.ts";

export function readHostTemplate(name: string): string {
  return fs.readFileSync(path.join(packageRoot, "templates/hosts", name), "utf8");
}

/** With a parameter for each environment variable that `paths` names. */
export function samTemplate(site: Site): string {
  const rules = Object.values(site.config.paths);
  const named = rules.flatMap(({ usersFrom, variablesFrom = {} }) =>
    [usersFrom ?? [], Object.values(variablesFrom)].flat(),
  );
  const secrets = [...new Set(named)].filter((name) => name !== "ATP_DATABASE_URL");
  // A parameter's name has only letters and digits.
  const parameterOf = (name: string): string => `Env${name.replaceAll("_", "")}`;
  const parameters = secrets.map((name) => `  ${parameterOf(name)}:\n    Type: String\n    NoEcho: true\n`);
  const variables = secrets.map((name) => `          ${name}: !Ref ${parameterOf(name)}\n`);
  return readHostTemplate("lambda/template.yaml")
    .replace("SITE_NAME", deployedName(site))
    .replace(/ *# SITE_PARAMETERS\r?\n/, parameters.join(""))
    .replace(/ *# SITE_VARIABLES\r?\n/, variables.join(""));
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
