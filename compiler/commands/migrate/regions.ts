import { notCarriedOver, regionDenied, regionLocked } from "../../diagnostics/catalogue/migrate.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import type { Directive } from "./read-config.ts";

/** An entry of `paths` in atp.config.json. */
export interface PathSettings {
  realm?: string;
  usersFrom?: string;
  variables?: Record<string, string>;
  variablesFrom?: Record<string, string>;
}

/** Region commands that keep nobody out. Any other may, and so locks its region. */
const HARMLESS = new Set(
  `defaulttype department directoryindex enableincludes filemap headerfieldsize indexfile languagepreference
  maxpostrequestsize message negotiation nocache nolog outputtimeout priority puts putscript recvbufferscale redirect
  requiredfileextension return scripttimeout sendheader set si_department userdir`.split(/\s+/),
);
const SECRET = /passw|pwd|secret|token|key|credential/i;

/** Carries one command of a region over to the entries for `keys`. `userVariables` is from `nameUserVariables`. */
export function carryRegionCommand(
  { name, args, span, isConditional }: Directive,
  keys: readonly string[],
  paths: Record<string, PathSettings>,
  userVariables: ReadonlyMap<string, string>,
  report: Report,
): void {
  const kind = name.toLowerCase();
  const entries = (): PathSettings[] => keys.map((key) => (paths[sameKey(key, paths)] ??= {}));
  if (kind === "addcgi") {
    const [variable, value] = args;
    if (isConditional || args.length !== 2 || !/^[a-z_]\w*$/i.test(variable)) {
      return report.add(
        notCarriedOver(span, name, 'If pages need the variable, put it under "paths" in atp.config.json.'),
      );
    }
    if (variable.startsWith("TUXEDO_TPINIT_")) {
      return report.add(notCarriedOver(span, `${name} ${variable}`, `Set ${variable} in the host's environment.`));
    }
    const isSecret = SECRET.test(variable);
    for (const entry of entries()) {
      if (isSecret) (entry.variablesFrom ??= {})[variable] = variable;
      else (entry.variables ??= {})[variable] = value;
    }
    if (isSecret)
      report.add(
        notCarriedOver(
          span,
          `the value of ${variable}`,
          `It may be secret: set ${variable} in the host's environment.`,
        ),
      );
    return;
  }
  if (HARMLESS.has(kind))
    return report.add(notCarriedOver(span, name, "If it is still needed, do it in the page or in the host in front."));

  const hasPassword = kind === "requirepassword";
  const realm = (hasPassword && args[0]?.replace(/[^ -~]/g, "?")) || "Restricted";
  const variableOf = (key: string): string => userVariables.get(key.toLowerCase())!;
  for (const [index, entry] of entries().entries()) {
    if (hasPassword || !entry.realm) Object.assign(entry, { realm, usersFrom: variableOf(keys[index]) });
  }
  const reason = hasPassword
    ? "the old passwords cannot be carried over"
    : `${name} was not carried over, and may have kept visitors out`;
  for (const variable of new Set(keys.map(variableOf))) {
    const locked = keys.filter((key) => variableOf(key) === variable);
    const isDenied = kind === "deny" && !isConditional;
    report.add(isDenied ? regionDenied(span, locked, variable) : regionLocked(span, reason, locked, variable));
  }
}

export function mayKeepOut({ name }: Directive): boolean {
  return name.toLowerCase() !== "addcgi" && !HARMLESS.has(name.toLowerCase());
}

/** The configuration takes two keys that differ only in letter case for a mistake, so the second gets wildcards. */
function sameKey(key: string, paths: Record<string, PathSettings>): string {
  const other = Object.keys(paths).find((each) => each !== key && each.toLowerCase() === key.toLowerCase());
  return other ? [...key].map((character, i) => (character === other[i] ? character : "?")).join("") : key;
}
