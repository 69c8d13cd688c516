// Stand-ins for the two gateways, built from the exchanges that their manuals describe. No live one was tried.
import http from "node:http";
import { text } from "node:stream/consumers";
import { listen, type Peer } from "../network/peers.ts";

export interface StandIn extends Peer {
  url: string;
  /** Each request's path, its transaction token or login, and its body. */
  heard: string[];
}

type Route = (body: string, response: http.ServerResponse) => unknown;

async function serve(routes: Record<string, Route>, before?: http.RequestListener): Promise<StandIn> {
  const heard: string[] = [];
  const server = http.createServer(async (request, response) => {
    const body = await text(request);
    const { authorization, "endurox-tptranid-req": token } = request.headers;
    heard.push([request.url, token, authorization, body].filter(Boolean).join(" "));
    before?.(request, response);
    if (response.writableEnded) return;
    if (request.method === "POST" && request.url! in routes) routes[request.url!](body, response);
    else response.writeHead(404).end("404 page not found");
  });
  const peer = await listen(server);
  return { ...peer, url: `http://127.0.0.1:${peer.port}`, heard };
}

/** Its token changes with each call. One that has been to `/lost` gets no answer to its commit; to `/doomed`, TPEABORT. */
export function restincl(): Promise<StandIn> {
  const routes: Record<string, Route> = {
    "/ECHO": (body, response) => response.end(body.replace(/\}$/, ',"error_code":0,"error_message":"SUCCEED"}')),
    "/lost": (_, response) => response.end("{}"),
    "/doomed": (_, response) => response.end("{}"),
    "/receipt": (_, response) => response.end('{"receipt":{"note":"no note","count":[2,0,0]},"error_code":0}'),
    "/json": (_, response) =>
      response.end('{"STATLIN":"sold out","PRICE":1.500000,"error_code":11,"error_message":"x"}'),
    "/ubf": (_, response) => response.end('{"EX_IF_ECODE":6,"EX_IF_EMSG":"no entry"}'),
    "/http": (_, response) => response.writeHead(500).end('{"STATLIN":"sold out"}'),
    "/crashed": (_, response) => response.writeHead(502).end(),
    "/html": (_, response) => response.end("<html>"),
    "/cut": (_, response) => response.destroy(),
    "/silent": () => {},
    "/tx": (body, response) => {
      const { operation, tptranid = "T" } = JSON.parse(body);
      if (operation === "tpcommit" && tptranid.includes("lost")) return response.destroy();
      const code = operation === "tpcommit" && tptranid.includes("doomed") ? 1 : 0;
      response
        .writeHead(code ? 500 : 200)
        .end(JSON.stringify({ operation, error_code: code, error_message: "", tptranid }));
    },
  };
  return serve(routes, ({ headers, url }, response) => {
    const token = headers["endurox-tptranid-req"];
    if (token) response.setHeader("endurox-tptranid-rsp", `${token}${url}`);
  });
}

/** Answers `/0`, `/1` and so on with these statuses and bodies, whatever the method. */
export function replying(replies: readonly (readonly [number, string | Buffer, ...unknown[]])[]): Promise<StandIn> {
  return serve({}, ({ url, method }, response) => {
    const [status, body] = replies[Number.parseInt(url!.slice(1))];
    response.writeHead(status).end(typeof body === "string" ? body.replace("METHOD", method!) : body);
  });
}

export function salt(): Promise<StandIn> {
  return serve({
    "/ECHO": (body, response) => response.end(body),
    "/RECEIPT": (_, response) => response.end('{"note":"thanks","count":"2"}'),
    "/REFUSE": (_, response) => response.writeHead(500).end('{"STATLIN":["sold out"]}'),
    "/LOCKED": (_, response) => response.writeHead(401).end(),
  });
}
