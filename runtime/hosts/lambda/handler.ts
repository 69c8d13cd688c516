import { type Reply, textReply } from "../../support/reply.ts";
import { percentDecode } from "../../request/decode-text.ts";
import { headerOf } from "../../request/headers.ts";
import { answer, isBodiless } from "../../site/served-site.ts";
import { headOfFile } from "../../site/static-file.ts";
import type { NodeSite } from "../node/folder.ts";
import { formOf, type GatewayEvent } from "./event.ts";
import { readPath, type SplitPath } from "./path.ts";
import { readRequest } from "./request.ts";
import { type GatewayResult, mostResultBytes, writeResult } from "./result.ts";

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
    const reply = await respond(site, request, split);
    if (allowed < pageSeconds && reply.failure?.message.includes("limits.pageSeconds")) {
      site.log(`${reply.failure.position}: the function's timeout left ${allowed} s; raise it to give pages more`);
    }
    const isEmpty = request.method === "HEAD" || isBodiless(reply.status);
    const result = writeResult(event, form, isEmpty ? { ...reply, body: new Uint8Array() } : reply);
    reply.lender?.release();
    const most = mostResultBytes(form);
    // JSON takes at most six bytes for a character, and the headers get as much room as the body.
    if (result.body.length * 12 < most || Buffer.byteLength(JSON.stringify(result)) <= most) return result;
    site.log(
      `${split.path}: the response passes Lambda's limit of ${most} bytes once encoded; send less, or serve it from S3`,
    );
    return writeResult(event, form, textReply(500, "Internal Server Error"));
  };
}

async function respond(
  site: NodeSite,
  request: ReturnType<typeof readRequest>,
  { base, path }: SplitPath,
): Promise<Reply> {
  const route = site.router.route(request.method, path, request.query, base);
  const passage = await site.guard?.check(path, route, headerOf(request.headers, "authorization"));
  if (passage?.refusal) return passage.refusal;
  if (route.kind === "reply") return route.reply;
  if (route.kind === "file") {
    const head = headOfFile(route.file, headerOf(request.headers, "if-none-match"));
    const isSent = head.status === 200 && request.method === "GET";
    const { readFileSync } = process.getBuiltinModule("node:fs");
    return { ...head, body: isSent ? readFileSync(site.pathOf(route.name)) : new Uint8Array() };
  }
  return answer(site, route.name, {
    ...request,
    scriptName: percentDecode(base) + route.scriptName,
    pathInfo: route.pathInfo,
    variables: { ...request.variables, ...passage?.variables },
  });
}
