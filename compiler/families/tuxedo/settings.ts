import type { Route } from "../../../runtime/families/tuxedo/gateways/post.ts";
import type { ServerSettings } from "../servers.ts";

export interface ServiceSettings extends ServerSettings, Partial<Route> {}

export interface GatewaySettings {
  kind?: "endurox" | "salt";
  url?: string;
  transactionPath?: string;
  errorField?: string;
}

declare module "../../site/site.ts" {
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
