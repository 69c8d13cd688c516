import { once } from "node:events";
import http from "node:http";
import net from "node:net";
import { buffer } from "node:stream/consumers";
import type { Incoming } from "../../runtime/request/incoming.ts";

export interface Mock extends Disposable {
  /** Points the URLs and the sockets under example.com at the mock. */
  redirect(text: string): string;
  answer(incoming: Incoming): Promise<{ status: number; body: string }>;
}

/** Stands in, over HTTP and over plain TCP, for the gateways and hosts that samples call. */
export async function startMock(): Promise<Mock> {
  const web = http.createServer(async (request, response) => {
    const [scriptName, query = ""] = request.url!.split("?");
    const { method = "GET", rawHeaders: headers } = request;
    const incoming = { method, scriptName, pathInfo: "", query, headers, body: await buffer(request), variables: {} };
    const { status, body } = await mock.answer(incoming);
    response.writeHead(status, { "Content-Type": body.startsWith("<") ? "text/xml" : "application/json" }).end(body);
  });
  const plain = net.createServer((socket) =>
    socket.once("data", async () => socket.end((await mock.answer(undefined!)).body)),
  );
  const [webPort, plainPort] = await Promise.all(
    [web, plain].map(async (server) => {
      await once(server.listen(0, "127.0.0.1"), "listening");
      return (server.address() as net.AddressInfo).port;
    }),
  );
  const mock: Mock = {
    redirect: (text) =>
      text
        .replace(/https?:\/\/[\w.-]*example\.com(:\d+)?/g, `http://127.0.0.1:${webPort}`)
        .replace(/"[\w.-]*example\.com", *\d+/g, `"127.0.0.1", ${plainPort}`),
    answer: async () => ({ status: 404, body: "" }),
    [Symbol.dispose]: () => [web, plain].forEach((server) => server.close()),
  };
  return mock;
}
