import path from "node:path";
import type { Directive } from "./read-config.ts";

/** A command that may have kept visitors out, and the keys of `paths` that it covers. */
export interface Restriction {
  directive: Directive;
  keys: readonly string[];
}

/** Whom one restriction let in. Two with the same `id` are known to have let in the same visitors. */
interface Audience {
  id: string;
  /** What a variable for it is called, after `ATP_USERS_`. */
  label: string;
  hasPassword: boolean;
}

/**
 * Names the environment variable that holds the users of each key, by the key in lower case.
 * Keys share one only where the old server let the same visitors into both.
 */
export function nameUserVariables(restrictions: readonly Restriction[]): Map<string, string> {
  const byKey = new Map<string, Restriction[]>();
  for (const restriction of restrictions) {
    for (const key of restriction.keys.map((each) => each.toLowerCase()))
      byKey.set(key, [...(byKey.get(key) ?? []), restriction]);
  }
  const names = new Map<string, string>();
  const variables = new Map<string, string>();
  for (const [key, all] of byKey) {
    // A demand for TLS does not choose among those who have a password.
    const choosing = all.filter(({ directive }) => !/^RequireSecureTransport$/i.test(directive.name));
    const audiences = (choosing.length > 0 ? choosing : all).map(audienceOf);
    const ids = [...new Set(audiences.map(({ id }) => id))];
    const id = JSON.stringify(ids.sort());
    const label = ids.length === 1 && audiences[0].hasPassword ? audiences[0].label : labelOfKey(key);
    if (!names.has(id)) names.set(id, freeName(label, new Set(names.values())));
    variables.set(key, names.get(id)!);
  }
  return variables;
}

function audienceOf({ directive: { name, args }, keys }: Restriction): Audience {
  const region = `region ${keys.join(" ")}`;
  if (!/^RequirePassword$/i.test(name)) return { id: region, label: "", hasPassword: false };
  const option = args.findIndex((arg) => /^-userfile$/i.test(arg));
  const file = option < 0 ? undefined : args.at(option + 1);
  if (file === undefined) {
    const isSafeguard = args.some((arg) => /^-safeguard$/i.test(arg));
    return { id: isSafeguard ? "safeguard" : region, label: "", hasPassword: isSafeguard };
  }
  // With a variable or a command left in it, the same words may name another file each time.
  const id = /[$[]/.test(file) ? `${region} file ${file}` : `file ${path.posix.normalize(file)}`;
  return { id, label: path.posix.basename(file).replace(/\W/g, "_"), hasPassword: true };
}

function labelOfKey(key: string): string {
  return key.match(/[a-z\d]+/g)?.join("_") ?? "site";
}

function freeName(label: string, taken: ReadonlySet<string>): string {
  const first = label ? `ATP_USERS_${label.toUpperCase()}` : "ATP_USERS";
  let name = first;
  for (let count = 2; taken.has(name); count++) name = `${first}_${count}`;
  return name;
}
