import { createLog } from "../support/log.ts";
import type { SiteContext } from "../support/settings.ts";
import { supervisionOfThread } from "../support/supervision.ts";

export interface ClosableContext extends SiteContext {
  /** Closes each shared value that has a `close`, the latest first. One that fails is logged. */
  close(): Promise<void>;
}

export type ContextOptions = Pick<SiteContext, "settings"> &
  Partial<Pick<SiteContext, "env" | "folder" | "deployment" | "supplies" | "log" | "locate">>;

/** By default there are no environment variables, the log goes to the console and errors have no position. */
export function createContext(options: ContextOptions): ClosableContext {
  const { env = {}, supplies = {}, log = createLog(env), locate = () => undefined } = options;
  const values = new Map<string, object>();
  return {
    ...options,
    env,
    supplies,
    log,
    locate,
    supervision: supervisionOfThread(),
    shared<T extends object>(key: string, create: () => T): T {
      if (!values.has(key)) values.set(key, create());
      return values.get(key) as T;
    },
    async close() {
      const open = [...values].reverse();
      values.clear();
      for (const [key, value] of open) {
        try {
          if ("close" in value && typeof value.close === "function") await value.close();
        } catch (error) {
          log(`while closing ${key}: ${String(error)}`);
        }
      }
    },
  };
}
