import type { StaticFile } from "./router.ts";

/** The head of the response for a static file. Only status 200 has a body. */
export function headOfFile(
  file: StaticFile,
  ifNoneMatch: string | null | undefined,
): { status: 200 | 304; headers: string[] } {
  const headers = ["ETag", file.etag, "Cache-Control", "no-cache"];
  const isFresh = ifNoneMatch?.split(",").some((tag) => [file.etag, "*"].includes(tag.trim().replace(/^W\//, "")));
  if (isFresh) return { status: 304, headers };
  headers.push("Content-Type", file.type, "Content-Length", String(file.size), "X-Content-Type-Options", "nosniff");
  return { status: 200, headers };
}
