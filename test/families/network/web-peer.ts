import type { RequestListener } from "node:http";
import { buffer } from "node:stream/consumers";

/** A web server with one path for each thing that a client must cope with. Any other path echoes the request. */
export const webPeer: RequestListener = async (request, response) => {
  const body = await buffer(request);
  switch (request.url) {
    case "/missing":
      return response.writeHead(404, "Not Here", { "X-Tag": ["a", "b"] }).end("nö");
    case "/moved":
      return response.writeHead(302, { Location: "/missing" }).end();
    case "/bytes":
      return response.end(Buffer.from([0, 0x80, 0xe9]));
    case "/sjis":
      return response.setHeader("Content-Type", "text/plain; charset=Shift_JIS").end(Buffer.from([0x93, 0xfa]));
    case "/silent":
      return;
    case "/stalls":
      return response.write("half");
    case "/cut":
      return response.writeHead(200, { "Content-Length": 9 }).write("half", () => response.destroy());
    case "/long":
      return response.end("x".repeat(300_001));
    case "/length":
      return response.end(String(body.length));
    case "/mirror":
      return response.setHeader("Content-Type", request.headers["content-type"]!).end(body);
  }
  const { "content-type": type, authorization, "x-key": key } = request.headers;
  response.end([request.method, request.url, type, authorization, key, String(body)].filter(Boolean).join(" "));
};
