// The settings that change how requests are answered. Each is a layer round the served site, linked only if it is set.
import { withCompression } from "../../runtime/site/layers/compression.ts";
import { withEncoding } from "../../runtime/site/layers/encoding.ts";
import { type ErrorPages, withErrorPages } from "../../runtime/site/layers/error-pages.ts";
import { withHealth } from "../../runtime/site/layers/health.ts";
import { withProxies } from "../../runtime/site/layers/proxies.ts";
import { type Redirects, withRedirects } from "../../runtime/site/layers/redirects.ts";
import type { ServedSite } from "../../runtime/site/served-site.ts";
import { decodeFile } from "../site/decode.ts";
import { isPageName } from "../site/load-site.ts";
import type { Site } from "../site/site.ts";
import { charsetOfStatic } from "./static-charset.ts";

declare module "../site/site.ts" {
  interface Config {
    health?: string;
    trustProxy: number;
    redirects: Redirects;
    errorPages: Record<string, string>;
    compress: boolean;
  }
}

export interface Layer {
  /** In `runtime/site/layers/`. */
  file: string;
  name: string;
  /** Plain data. */
  setting: unknown;
  wrap(site: ServedSite): ServedSite;
}

/** The innermost first. */
export function layersOf(site: Site): Layer[] {
  const { encoding, redirects, errorPages, health, trustProxy, compress } = site.config;
  const layers = [
    Object.keys(errorPages).length > 0 && layer("error-pages.ts", "withErrorPages", withErrorPages, errorPagesOf(site)),
    encoding && !encoding.startsWith("utf-") && layer("encoding.ts", "withEncoding", withEncoding, encoding),
    Object.keys(redirects).length > 0 && layer("redirects.ts", "withRedirects", withRedirects, redirects),
    health && layer("health.ts", "withHealth", withHealth, health),
    trustProxy > 0 && layer("proxies.ts", "withProxies", withProxies, trustProxy),
    compress && layer("compression.ts", "withCompression", withCompression, true),
  ];
  return layers.filter((each) => typeof each === "object");
}

function layer<T>(file: string, name: string, apply: (site: ServedSite, setting: T) => ServedSite, setting: T): Layer {
  return { file, name, setting, wrap: (site) => apply(site, setting) };
}

function errorPagesOf(site: Site): ErrorPages {
  const read = (name: string): string => {
    const bytes = site.readBytes(name);
    return decodeFile(name, bytes, charsetOfStatic(site, "text/html", bytes)).file.text;
  };
  return Object.fromEntries(
    Object.entries(site.config.errorPages).map(([status, name]) => [
      status,
      { name, html: isPageName(site, name) ? undefined : read(name) },
    ]),
  );
}
