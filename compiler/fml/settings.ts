import type { ServerSettings } from "../families/servers.ts";

export interface ServiceSettings extends ServerSettings {
  path?: string;
  replyView?: string;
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
