// The servers that this example talks to. They start on first use, on free ports of this machine, so nothing
// leaves it. A real site has no such module: its pages name its own mail server and the sites that it reads.
import { once } from "node:events";
import http from "node:http";
import net from "node:net";
import { createInterface } from "node:readline";

const RATES =
  '<?xml version="1.0"?>\n<rates base="USD">\n  <rate code="EUR">0.9214</rate>\n  <rate code="JPY">149.37</rate>\n</rates>\n';
const KEPT_MESSAGES = 5;

const messages: string[] = [];
let web: Promise<number> | undefined;
let mail: Promise<number> | undefined;

export async function localWebPort(): Promise<number> {
  return (web ??= start(http.createServer(answerWeb)));
}

export async function localMailPort(): Promise<number> {
  return (mail ??= start(net.createServer(answerMail)));
}

/** What the mail server has received, the latest first. It delivers none of it. */
export function receivedMail(): string[] {
  return [...messages];
}

async function start(server: net.Server): Promise<number> {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return (server.unref().address() as net.AddressInfo).port;
}

function answerWeb(request: http.IncomingMessage, response: http.ServerResponse): void {
  // So that `atpc verify --allow-io` gets the same answer twice.
  response.sendDate = false;
  if (request.url === "/rates.xml") response.setHeader("Content-Type", "text/xml").end(RATES);
  else response.writeHead(404, { "Content-Type": "text/plain" }).end("There is only /rates.xml here.\n");
}

function answerMail(socket: net.Socket): void {
  let message: string | undefined;
  const say = (line: string): boolean => socket.write(`${line}\r\n`);
  const lines = createInterface({ input: socket, crlfDelay: Infinity }).on("error", () => socket.destroy());
  say("220 localhost ready");
  lines.on("line", (line) => {
    if (message !== undefined && line !== ".") message += `${line.replace(/^\./, "")}\n`;
    else if (message !== undefined) {
      messages.unshift(message);
      messages.splice(KEPT_MESSAGES);
      message = undefined;
      say("250 accepted");
    } else if (line === "DATA") {
      message = "";
      say("354 go ahead");
    } else if (line === "QUIT") socket.end("221 bye\r\n");
    else say(/^(EHLO|MAIL|RCPT) /.test(line) ? "250 ok" : "500 unknown command");
  });
}
