import type { Awaitable } from "../support/awaitable.ts";
import { type Reply, textReply } from "../support/reply.ts";
import { decodeText, percentDecode } from "../request/decode-text.ts";
import type { SiteContext } from "../support/settings.ts";
import { isPassword, isSame, iterationsOf } from "./password.ts";
import { covers } from "./path-pattern.ts";
import type { Route } from "./router.ts";

/** One entry of `paths` in the configuration. */
export interface PathRule {
  realm?: string;
  users?: Record<string, string>;
  usersFrom?: string;
  variables?: Record<string, string>;
  variablesFrom?: Record<string, string>;
}

/** A request either gets a refusal, or goes on with these CGI variables. */
export interface Passage {
  refusal?: Reply;
  variables?: Record<string, string>;
}

type Entry = [key: string, rule: PathRule];

export function needsPassword({ realm, users, usersFrom }: PathRule): boolean {
  return realm !== undefined || users !== undefined || usersFrom !== undefined;
}

/** Applies a site's `paths`. In each method, `path` is as sent and `route` is what the router made of it. */
export class Guard {
  readonly #entries: Entry[];
  readonly #host: Pick<SiteContext, "env" | "log">;
  readonly #users = new Map<PathRule, Map<string, string>>();
  /** By hash. A browser sends the password with every request, and a hash is slow on purpose. */
  readonly #accepted = new Map<string, string>();

  constructor(paths: Readonly<Record<string, PathRule>>, host: Pick<SiteContext, "env" | "log">) {
    this.#entries = Object.entries(paths);
    this.#host = host;
  }

  /** For a visitor. A path that leads nowhere is guarded too, so that a stranger cannot tell what is there. */
  check(path: string, route: Route, authorization: string | null | undefined): Awaitable<Passage> {
    const entries = this.#entriesFor(path, route);
    const locks = entries.filter(([, rule]) => needsPassword(rule));
    if (locks.length === 0) return this.#pass(entries, {});
    const credentials = readBasic(authorization ?? "");
    if (!credentials) return challenge(locks.at(-1)!);
    return this.#findShut(locks, ...credentials).then((shut) =>
      shut ? challenge(shut) : this.#pass(entries, { AUTH_TYPE: "Basic", REMOTE_USER: credentials[0] }),
    );
  }

  /** For the site's own program, which is asked for no password. */
  trust(path: string, route: Route): Passage {
    return this.#pass(this.#entriesFor(path, route), {});
  }

  #entriesFor(path: string, route: Route): Entry[] {
    const decoded = percentDecode(path);
    // A folder's index can be asked for without its name.
    return this.#entries.filter(
      ([key]) => covers(key, decoded) || (route.kind !== "reply" && covers(key, `/${route.name}`)),
    );
  }

  #pass(entries: Entry[], user: Record<string, string>): Passage {
    const variables: Record<string, string> = {};
    for (const [key, rule] of entries) {
      Object.assign(variables, rule.variables);
      for (const [name, source] of Object.entries(rule.variablesFrom ?? {})) {
        const value = this.#host.env[source];
        if (typeof value !== "string") {
          this.#host.log(`paths "${key}": ${name} comes from the environment variable ${source}, which is not set`);
          return { refusal: textReply(500, "Internal Server Error") };
        }
        variables[name] = value;
      }
    }
    return { variables: { ...variables, ...user } };
  }

  async #findShut(locks: Entry[], name: string, password: string): Promise<Entry | undefined> {
    for (const lock of locks) {
      const users = this.#usersOf(lock);
      const hash = users.get(name);
      const accepted = hash && this.#accepted.get(hash);
      if (accepted && isSame(password, accepted)) continue;
      // An unknown name takes as long as a wrong password.
      const tried = hash ?? users.values().next().value;
      if (!tried || !(await isPassword(password, tried)) || !hash) return lock;
      this.#accepted.set(hash, password);
    }
    return undefined;
  }

  #usersOf([key, rule]: Entry): Map<string, string> {
    let users = this.#users.get(rule);
    if (users) return users;
    this.#users.set(rule, (users = new Map(Object.entries(rule.users ?? {}))));
    const complain = (fault: string): void => this.#host.log(`paths "${key}": ${fault}; atpc password makes one`);
    const pairs = (rule.usersFrom && String(this.#host.env[rule.usersFrom] ?? "").match(/[^\s,]+/g)) || [];
    for (const [index, pair] of pairs.entries()) {
      const [name, hash = ""] = pair.split(":");
      if (iterationsOf(hash)) users.set(name, hash);
      else complain(`entry ${index + 1} of ${rule.usersFrom} is not a name:hash pair`);
    }
    if (users.size === 0) complain(`nobody can get in, as ${rule.usersFrom ?? '"users"'} has no user`);
    return users;
  }
}

function readBasic(authorization: string): [name: string, password: string] | undefined {
  try {
    const bytes = atob(/^basic +(\S+)$/i.exec(authorization)?.[1] ?? "");
    const text = decodeText(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
    const colon = text.indexOf(":");
    return colon < 0 ? undefined : [text.slice(0, colon), text.slice(colon + 1)];
  } catch {
    return undefined;
  }
}

function challenge([, { realm = "Restricted" }]: Entry): Passage {
  const demand = `Basic realm="${realm.replace(/["\\]/g, "\\$&")}", charset="UTF-8"`;
  return { refusal: textReply(401, "Unauthorized", "WWW-Authenticate", demand) };
}
