import { once } from "node:events";
import net from "node:net";

/**
 * A port of the loopback address on which nothing listens. It is one end of a connection, so the system gives it to
 * no other test, as it might one that had only been closed. A server that asks for it by number still gets it.
 */
export async function reservePort(): Promise<Disposable & { port: number }> {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as net.AddressInfo;
  const near = net.connect(port, "127.0.0.1").unref();
  const [far]: net.Socket[] = await once(server, "connection");
  far.unref();
  server.close();
  return { port, [Symbol.dispose]: () => [near, far].forEach((socket) => socket.destroy()) };
}
