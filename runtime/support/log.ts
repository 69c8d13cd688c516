/** What a log entry knows beyond its message. */
export interface LogDetail {
  /** Absent for a word from the runtime itself. */
  kind?: "failure" | "page" | "access";
  method?: string;
  url?: string;
  requestId?: string;
  /** `file:line:column` of each call in page code, the innermost first. */
  stack?: string[];
  status?: number;
  milliseconds?: number;
  address?: string;
}

export type Log = (message: string, detail?: LogDetail) => void;

/** The log of a served site: text, or one JSON object to a line if `ATP_LOG` is `json`. */
export function createLog(env: Readonly<Record<string, unknown>>): Log {
  return (message, detail = {}) => {
    const time = new Date().toISOString();
    if (env.ATP_LOG === "json") {
      const level = detail.kind === "failure" ? "error" : "info";
      return console.error(oneLine(JSON.stringify({ time, level, message, ...detail })));
    }
    const { method, url, requestId, stack = [] } = detail;
    const request = requestId ? ` [${time} ${method} ${url} ${requestId}]` : "";
    console.error([message + request, ...stack].map(oneLine).join("\n    at "));
  };
}

/** A message may quote a visitor's text, which must not start a log line of its own. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, " ");
}

/** Any value as text, even one whose `toString` throws. */
export function describe(value: unknown): string {
  try {
    return String(value);
  } catch {
    return "an object that has no text was thrown";
  }
}
