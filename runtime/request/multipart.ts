import { getMultipartBoundary, MaxPartsExceededError, parseMultipart } from "@remix-run/multipart-parser";
import { decodeText } from "./decode-text.ts";
import type { Upload } from "./incoming.ts";

export type MultipartReader = typeof readMultipart;

/** The fields of a `multipart/form-data` body, of which there may be `most`. */
export function readMultipart(
  body: Uint8Array,
  contentType: string,
  most: number,
): [name: string, value: string | Upload][] | "malformed" | "too many" {
  const fields: [string, string | Upload][] = [];
  try {
    const boundary = getMultipartBoundary(contentType);
    if (!boundary) return "malformed";
    const limits = { maxParts: most, maxFileSize: body.length, maxTotalSize: body.length };
    for (const { name, filename, mediaType, bytes, headers } of parseMultipart(body, { boundary, ...limits })) {
      if (name === undefined) continue;
      const type = mediaType ?? "application/octet-stream";
      fields.push([
        name,
        filename === undefined
          ? decodeText(bytes)
          : { filename: baseName(filename, headers["content-disposition"]), type, bytes },
      ]);
    }
    return fields;
  } catch (error) {
    return error instanceof MaxPartsExceededError ? "too many" : "malformed";
  }
}

/** Old browsers send the whole path, and the parser takes its backslashes for escapes. */
function baseName(parsed: string, disposition = ""): string {
  const path = /;\s*filename="([^"]*\\[^"]+)"\s*(;|$)/i.exec(disposition)?.[1] ?? parsed;
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}
