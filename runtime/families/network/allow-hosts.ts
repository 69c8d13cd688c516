export interface Address {
  host: string;
  port: number;
}

/**
 * A host as URLs spell it: lower case, an IPv6 address in brackets, a numeric one in four decimal parts.
 * What is checked and what is connected to are then the same. Undefined for what is no host.
 */
export function normalHost(written: string): string | undefined {
  const host = written.includes(":") && !written.startsWith("[") ? `[${written}]` : written;
  if (!/^(\[[\da-f:.]+\]|[^\s\p{Cc}/\\?#@:%*[\]]+)$/iu.test(host) || !URL.canParse(`http://${host}`)) return undefined;
  return new URL(`http://${host}`).hostname;
}

/** Each entry is `host` or `*.domain`, with or without `:port`. */
export function isAllowed(allowHosts: readonly string[] | undefined, { host, port }: Address): boolean {
  if (!allowHosts) return true;
  return allowHosts.some((entry) => {
    const [, wildcard, name, onlyPort] = /^(\*\.)?(.*?)(?::(\d+))?$/.exec(entry)!;
    const allowed = normalHost(name);
    if (allowed === undefined || (onlyPort !== undefined && Number(onlyPort) !== port)) return false;
    return wildcard ? host.endsWith(`.${allowed}`) : host === allowed;
  });
}
