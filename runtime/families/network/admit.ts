import type { Sessions } from "../../page/service.ts";
import type { SiteContext } from "../../support/settings.ts";
import { type Address, isAllowed, normalHost } from "./allow-hosts.ts";
import { type Fault, fault } from "./faults.ts";

/** The site's settings, as the family's `supply` gives them. */
export interface NetworkSettings {
  allowHosts?: readonly string[];
  connections: number;
  responseBytes: number;
}

export function networkSettings(site: SiteContext): NetworkSettings {
  return (site.supplies.network as { settings: NetworkSettings }).settings;
}

/** The address in the form to connect to, if a page that holds `held` connections may have one more to it. */
export function admit({ site, path }: Sessions, written: Address, held: number): Address | Fault {
  const { allowHosts, connections } = networkSettings(site);
  const { port } = written;
  const host = normalHost(written.host);
  if (host === undefined) return fault("EINVAL", `${JSON.stringify(written.host)} is no host name or address`);
  if (!Number.isInteger(port) || port < 1 || port > 65535) return fault("EINVAL", "a port is from 1 to 65535");
  if (site.env.ATP_REFUSE_OUTSIDE_IO) return fault("EACCES", "outside I/O is refused (ATP_REFUSE_OUTSIDE_IO)");
  if (!isAllowed(allowHosts, { host, port })) {
    site.log(`${path}: refused to connect to ${host}:${port}, which is not in allowHosts`);
    return fault("EACCES", `${host}:${port} is not in allowHosts`);
  }
  if (held >= connections) return fault("EMFILE", `the page has ${held} connections open (network.connections)`);
  return { host, port };
}
