// Another engine on bare node:http; or, as the limit, one of its outputs sent again and again.
import http from "node:http";
import type { AddressInfo } from "node:net";
import { preparePeer } from "../engines/index.ts";
import { workloadNamed } from "../workloads/index.ts";

const [label, workload] = process.argv.slice(2);
const render = await preparePeer(label === "precomputed" ? "Concatenation" : label, workloadNamed(workload));
const ready = label === "precomputed" ? render() : undefined;
const server = http.createServer((_request, response) => {
  const body = ready ?? render();
  response.writeHead(200, ["Content-Type", "text/html; charset=utf-8", "Content-Length", `${body.length}`]).end(body);
});
server.listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`));
