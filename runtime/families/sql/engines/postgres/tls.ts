import type pg from "pg";
import { isWorker } from "../../../network/is-worker.ts";
import { type Address, SSL_MODES } from "./address.ts";

/** One way to connect: `false` is without TLS, and `true` verifies in full against the host's own authorities. */
type Security = NonNullable<pg.ClientConfig["ssl"]>;

export interface TlsPlan {
  /** To be tried in this order. */
  attempts: Security[];
  warning?: string;
}

/** The driver's own parameter. */
const MODE_OF_SSL: Record<string, string> = { "0": "disable", false: "disable", "no-verify": "no-verify" };

/** What `sslmode` means to psql. The files are read anew each time, since certificates are renewed. */
export function planTls({ tls }: Address, host: string): TlsPlan {
  const named = modeOf(tls);
  if (named === "disable" || host.startsWith("/")) return { attempts: [false] };
  // A socket of workerd takes no certificates, and always verifies.
  if (isWorker()) return { attempts: [named !== undefined] };

  const mode = named ?? "prefer";
  const root = tls.sslrootcert || process.env.PGSSLROOTCERT;
  const ca = root === "system" ? undefined : readFile(root, "root.crt");
  const own = {
    cert: readFile(tls.sslcert || process.env.PGSSLCERT, "postgresql.crt"),
    key: readFile(tls.sslkey || process.env.PGSSLKEY, "postgresql.key"),
    passphrase: tls.sslpassword,
  };
  const unverified = { ...own, rejectUnauthorized: false };
  const verified = { ...own, ca, crl: ca && readFile(tls.sslcrl || process.env.PGSSLCRL, "root.crl") };
  if (mode === "no-verify") return { attempts: [unverified] };
  // A public authority signs for anyone, so its word is worth nothing without the name.
  if (mode === "verify-full" || root === "system" || (mode === "verify-ca" && !ca)) return { attempts: [verified] };

  const secure = ca ? { ...verified, checkServerIdentity: () => undefined } : unverified;
  const attempts = mode === "allow" ? [false, secure] : mode === "prefer" ? [secure, false] : [secure];
  if (named === undefined || tls.uselibpqcompat === "true") return { attempts };
  const gap =
    attempts.length > 1 ? "may connect without TLS" : `does not check PostgreSQL's ${ca ? "host name" : "certificate"}`;
  return {
    attempts,
    warning:
      `sslmode=${mode} ${gap}, as in psql; atpc 0.1.0 verified the server in this mode. Write sslmode=verify-full ` +
      "to verify it, or add uselibpqcompat=true to the database's URL to go on without this warning.",
  };
}

function modeOf(tls: Address["tls"]): string | undefined {
  if (tls.sslmode) return tls.sslmode;
  if (tls.sslrootcert || tls.sslcert || tls.sslkey) return "verify-full";
  if (tls.ssl) return MODE_OF_SSL[tls.ssl] ?? "verify-full";
  if (tls.sslnegotiation === "direct") return "verify-full";
  const mode = process.env.PGSSLMODE || undefined;
  if (mode && !SSL_MODES.includes(mode)) throw new Error(`PGSSLMODE must be one of ${SSL_MODES.join(", ")}`);
  return mode;
}

/** A file that was named must be there; psql's usual one need not. */
function readFile(named: string | undefined, usual: string): string | undefined {
  const fs = process.getBuiltinModule("node:fs");
  const { APPDATA, HOME } = process.env;
  const folder = APPDATA ? `${APPDATA}/postgresql` : HOME && `${HOME}/.postgresql`;
  const file = named || (folder && `${folder}/${usual}`);
  return file && (named || fs.existsSync(file)) ? fs.readFileSync(file, "utf8") : undefined;
}
