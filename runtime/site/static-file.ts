import { toHeaders } from "../request/headers.ts";
import type { FileRoute, StaticFile } from "./router.ts";

/** Gives the bytes of a static file, by its name from the site's root. */
export type FileOpener = (name: string) => Promise<ReadableStream<Uint8Array> | Uint8Array>;

export async function fileResponse(route: FileRoute, request: Request, openFile: FileOpener): Promise<Response> {
  const { status, headers } = headOfFile(route.file, request.headers.get("if-none-match"));
  const content = status === 200 && request.method === "GET" ? await openFile(route.name) : null;
  return new Response(content, { status, headers: toHeaders(headers) });
}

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
