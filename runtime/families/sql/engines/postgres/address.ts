/** A database's URL, with what it says about TLS set apart: the driver reads that otherwise than psql does. */
export interface Address {
  url: string;
  tls: Partial<Record<TlsParameter, string>>;
}

const TLS_PARAMETERS = [
  "ssl",
  "sslmode",
  "sslrootcert",
  "sslcrl",
  "sslcert",
  "sslkey",
  "sslpassword",
  "sslnegotiation",
  "uselibpqcompat",
] as const;
type TlsParameter = (typeof TLS_PARAMETERS)[number];

export const SSL_MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full", "no-verify"];

const ENCODE = "in a user name or password, write / as %2F, ? as %3F, # as %23 and % as %25";

export function readAddress(url: string): Address {
  const fault = faultOfUrl(url);
  if (fault) throw new Error(`the database's URL is malformed: ${fault}`);
  const tls: Address["tls"] = {};
  const keepOthers = (query: string): string =>
    query.replace(/[^?&][^&]*/g, (pair) => {
      const [[name, value]] = new URLSearchParams(pair);
      if (!TLS_PARAMETERS.includes(name as TlsParameter)) return pair;
      tls[name as TlsParameter] = value;
      return "";
    });
  return { url: url.trim().replace(/\?[^#]*/, keepOthers), tls };
}

/** Never quotes the URL: in a malformed one, any part may be a piece of the password. */
export function faultOfUrl(text: string): string | undefined {
  // With a socket's folder in `?host=`, there may be a user and no host.
  const url = URL.parse(text) ?? URL.parse(text.replace("@/", "@localhost/"));
  if (!url)
    return `it must read postgres://user:password@host:port/name, with one host and a port up to 65535; ${ENCODE}`;
  const afterHost = url.pathname + [...url.searchParams.keys()].join() + url.hash;
  if (url.username === "" && afterHost.includes("@")) return `it has an @ after the host; ${ENCODE}`;
  if (![url.username, url.password, url.hostname, url.pathname].every(canDecode))
    return `it has a %-escape that is not UTF-8; ${ENCODE}`;
  const port = url.searchParams.get("port");
  if (port && !(/^\d+$/.test(port) && Number(port) <= 65535)) return "its port must be a number up to 65535";
  const mode = url.searchParams.get("sslmode");
  if (mode && !SSL_MODES.includes(mode)) return `its sslmode must be one of ${SSL_MODES.join(", ")}`;
  return undefined;
}

/** The driver takes a % that begins no escape for itself. */
function canDecode(text: string): boolean {
  if (/%(?![\da-f]{2})/i.test(text)) return true;
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}
