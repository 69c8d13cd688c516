// What the tools need of the environment when they are a site of their own. `atpc dev --tools` does without this file.
import { createHmac } from "node:crypto";

/** Keyed by the users' salted hashes, so every instance of the site agrees, and a new password ends old tokens. */
export function toolsTokenFor(user: unknown): string {
  const key = process.env.ATP_TOOLS_USERS;
  return key ? createHmac("sha256", key).update(String(user)).digest("base64url") : "";
}

export function isSelectOnlySet(): boolean {
  return process.env.DO_SQL_SELECT_ONLY !== undefined;
}
