import type { NetworkSettings } from "../../../runtime/families/network/admit.ts";
import type { Family, Method } from "../../page/family.ts";

declare module "../../site/site.ts" {
  interface Config {
    allowHosts?: string[];
    network: Omit<NetworkSettings, "allowHosts">;
  }
}

const immediate: Method = { returns: "void" };
const waiting: Method = { returns: "void", waits: true };

export const network: Family = {
  name: "network",
  constructors: {
    "atp.socket": { type: "socket", waits: true },
    "Inet.HTTP": { type: "HTTP", variant: { member: "responseXML", export: "HTTPWithXML", uses: ["xml"] } },
  },
  types: {
    socket: {
      members: {
        error: "number",
        error_text: "string",
        timeout: "number",
        read: { returns: "dynamic", waits: true },
        write: waiting,
        close: immediate,
        setSoTimeout: immediate,
        setSoKeepAlive: immediate,
        setTcpNoDelay: immediate,
      },
    },
    HTTP: {
      members: {
        url: "string",
        host: "string",
        port: "number",
        path: "string",
        queryString: "string",
        timeout: "number",
        status: "number",
        statusText: "string",
        responseHeaderNames: "Array",
        responseText: "string",
        responseBinary: "string",
        responseXML: "dynamic",
        open: waiting,
        close: immediate,
        GET: waiting,
        POST: waiting,
        setRequestHeader: immediate,
        getResponseHeader: { returns: "dynamic" },
      },
    },
  },
  services: ["socketService", "httpService"],
  supply({ config }) {
    const settings: NetworkSettings = { ...config.network, allowHosts: config.allowHosts };
    return `export const settings = ${JSON.stringify(settings)};\n`;
  },
};
