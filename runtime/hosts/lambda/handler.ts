import { type Reply, textReply } from "../../support/reply.ts";
import { describeRequest } from "../../page/request-log.ts";
import { headerOf } from "../../request/headers.ts";
import { answer, isBodiless, pathsOf } from "../../site/served-site.ts";
import { answerForFile, type FilePart } from "../../site/static-file.ts";
import type { NodeSite } from "../node/folder.ts";
import { formOf, type GatewayEvent } from "./event.ts";
import { readPath, type SplitPath } from "./path.ts";
import { readRequest } from "./request.ts";
import { type GatewayResult, mostBinaryBytes, mostResultBytes, writeResult } from "./result.ts";

export type LambdaHandler = (
  event: GatewayEvent,
  context?: { getRemainingTimeInMillis?(): number },
) => Promise<GatewayResult>;

/** Seconds of the function's time that a page may not use, so that it can roll back and be logged. */
const WINDING_UP_SECONDS = 0.5;

export function toLambdaHandler(site: NodeSite): LambdaHandler {
  const { pageSeconds } = site.limits;
  return async (event, context) => {
    const form = formOf(event);
    const left = (context?.getRemainingTimeInMillis?.() ?? Infinity) / 1000;
    const allowed = Math.floor(Math.max(left - WINDING_UP_SECONDS, left / 2) * 1000) / 1000;
    // An instance takes one request at a time.
    site.limits.pageSeconds = Math.min(pageSeconds, allowed);
    const request = readRequest(event, form);
    const split = readPath(event, form, process.env.ATP_BASE_PATH);
    const most = mostResultBytes(form);
    // A REST API passes binary bodies on only if it is set up to, so there a text file stays text.
    const takesBinary = form !== "1.0" || event.version !== undefined;
    const reply = await respond(site, request, split, takesBinary, most);
    if (allowed < pageSeconds && reply.failure?.message.includes("limits.pageSeconds")) {
      site.log(`${reply.failure.position}: the function's timeout left ${allowed} s; raise it to give pages more`);
    }
    const isEmpty = request.method === "HEAD" || isBodiless(reply.status);
    const result = writeResult(event, form, isEmpty ? { ...reply, body: new Uint8Array() } : reply);
    reply.lender?.release();
    // JSON takes at most six bytes for a character, and the headers get as much room as the body.
    if (result.body.length * 12 < most || Buffer.byteLength(JSON.stringify(result)) <= most) return result;
    site.log(
      `${split.path}: the response passes Lambda's limit of ${most} bytes once encoded; send less, or serve it from S3`,
      { kind: "failure", ...describeRequest({ ...request, ...pathsOf(split.base, split.path) }) },
    );
    return writeResult(event, form, textReply(500, "Internal Server Error"));
  };
}

async function respond(
  site: NodeSite,
  request: ReturnType<typeof readRequest>,
  { base, path }: SplitPath,
  takesBinary: boolean,
  most: number,
): Promise<Reply> {
  const route = site.router.route(request.method, path, request.query, base);
  const passage = await site.guard?.check(path, route, headerOf(request.headers, "authorization"));
  const refusal = passage?.refusal;
  if (!refusal && route.kind === "file") {
    const header = (name: string): string | undefined =>
      name === "accept-encoding" && !takesBinary ? undefined : headerOf(request.headers, name);
    const { status, headers, part } = answerForFile(route, request.method, header, mostBinaryBytes(most));
    return { status, headers, body: part ? readPart(site, part) : new Uint8Array() };
  }
  const { scriptName, pathInfo } = pathsOf(base, path, !refusal && route.kind === "page" ? route : undefined);
  return answer(site, refusal ?? (route.kind === "reply" ? route.reply : route.name), {
    ...request,
    scriptName,
    pathInfo,
    variables: { ...request.variables, ...passage?.variables },
  });
}

function readPart(site: NodeSite, { name, start, end }: FilePart): Uint8Array {
  const { openSync, readSync, closeSync } = process.getBuiltinModule("node:fs");
  const bytes = new Uint8Array(end - start);
  const file = openSync(site.pathOf(name), "r");
  try {
    return bytes.subarray(0, readSync(file, bytes, { position: start }));
  } finally {
    closeSync(file);
  }
}
