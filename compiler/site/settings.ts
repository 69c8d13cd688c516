import type { Settings } from "../../runtime/support/settings.ts";
import type { Site } from "./site.ts";

/** The part of the configuration that a running site needs. It goes into the bundle, so it holds no secret. */
export function settingsOf({ config }: Site): Settings {
  const { includeDepth: _includeDepth, pageBytes: _pageBytes, ...limits } = config.limits;
  return { limits, defines: config.defines, strictData: config.strictData };
}
