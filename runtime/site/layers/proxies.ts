import type { Incoming } from "../../request/incoming.ts";
import { answer, type ServedSite } from "../served-site.ts";

const ADDRESS = /^(?:(?:::ffff:)?(\d{1,3}(?:\.\d{1,3}){3})(?::\d+)?|\[([\da-f:.]+)\](?::\d+)?|([\da-f]*:[\da-f:.]+))$/i;
const HOST = /^([\w.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?$/i;

/** `trustProxy`. The edge of Lambda or Workers is not among the `count`. */
export function withProxies(site: ServedSite, count: number): ServedSite {
  const isServerless = site.platform !== undefined;
  return {
    ...site,
    answer(target, incoming) {
      const variables = { ...incoming.variables, ...forwardedVariables(incoming, count, isServerless) };
      return answer(site, target, Object.assign(incoming, { variables }));
    },
  };
}

function forwardedVariables({ headers, variables }: Incoming, count: number, isServerless: boolean): object {
  const listOf = (name: string): string[] =>
    headers
      .filter((_, i) => i % 2 === 1 && headers[i - 1].toLowerCase() === `x-forwarded-${name}`)
      .flatMap((value) => value.split(",").map((item) => item.trim()));
  // Each proxy adds to the end of a list, or replaces it. What stands before theirs is the visitor's own word.
  const trusted = (list: string[]): string => list.at(-count) ?? list[0] ?? "";
  const addresses = listOf("for");
  if (isServerless && addresses.at(-1) === variables.REMOTE_ADDR) addresses.pop();
  const address = ADDRESS.exec(trusted(addresses))?.slice(1).join("");
  const protocol = /^https?$/.exec(trusted(listOf("proto")).toLowerCase())?.[0];
  const [, name, portOfHost] = HOST.exec(trusted(listOf("host"))) ?? [];
  const port = /^\d{1,5}$/.exec(trusted(listOf("port")))?.[0] ?? portOfHost;
  return {
    ...(address && { REMOTE_ADDR: address, REMOTE_PORT: "" }),
    ...(protocol === "https" && { HTTPS: "ON", SERVER_PORT: "443" }),
    ...(protocol === "http" && { HTTPS: "OFF", SERVER_PORT: "80" }),
    ...(name && { SERVER_NAME: name }),
    ...(port && { SERVER_PORT: port }),
  };
}
