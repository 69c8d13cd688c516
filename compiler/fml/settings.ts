import { Report } from "../diagnostics/diagnostic.ts";
import type { Site } from "../site/site.ts";

/** One service: it has exactly one of `loopback`, `module`, `program` and `gateway`. */
export interface ServiceSettings {
  loopback?: boolean;
  module?: string;
  sql?: boolean;
  program?: string[];
  maxServers?: number;
  gateway?: string;
  path?: string;
  replyView?: string;
  timeoutSeconds?: number;
}

export interface GatewaySettings {
  kind?: "endurox" | "salt";
  url?: string;
  transactionPath?: string;
}

declare module "../site/site.ts" {
  interface Config {
    tuxedo: {
      fieldTables?: string[];
      viewFiles: string[];
      timeoutSeconds: number;
      services: Record<string, ServiceSettings>;
      gateways: Record<string, GatewaySettings>;
    };
  }
}

export function kindsOf(service: ServiceSettings): ("loopback" | "module" | "program" | "gateway")[] {
  return (["loopback", "module", "program", "gateway"] as const).filter((kind) => service[kind]);
}

export function usesSql(site: Site, { module, sql }: ServiceSettings): boolean {
  return module !== undefined && (sql ?? /\bsql\b/.test(site.read(module, new Report()).text));
}
