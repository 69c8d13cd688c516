import assert from "node:assert/strict";
import { createRequire } from "node:module";
import path from "node:path";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { packageRoot } from "../../../compiler/package/root.ts";
import { readFolder } from "../../support/folders.ts";
import { S } from "../../support/cases.ts";
import { MODES, openSite, runSite } from "../../support/site.ts";
import { listen } from "./peers.ts";

const { SMTPServer } = createRequire(import.meta.url)("smtp-server");
const example = readFolder(path.join(packageRoot, "examples/network"));
const files = Object.fromEntries(Object.entries(example).map(([name, bytes]) => [name, Buffer.from(bytes, "latin1")]));

const unquote = (quoted: string) =>
  decodeURIComponent(quoted.replaceAll("=\r\n", "").replaceAll("%", "%25").replaceAll("=", "%"));

for (const mode of MODES) {
  test(`the network example runs with no set-up (${mode})`, async () => {
    await using site = await openSite(files, { mode });
    const get = async (page: string, ...args: string[]) => (await site.request(page, { args })).text;
    for (const page of ["index.atp", "url.atp"]) {
      assert.match(await get(page), /200 OK.*Content-Type: text\/xml.*&lt;rate code=&quot;EUR&quot;&gt;0\.9214/s);
      assert.match(await get(page, "path=other"), /404 Not Found/);
    }
    assert.match(
      await get("mail.atp", "--post", "text=.\nbye"),
      /accepted the message.*Subject: Hello.*\n\n\.\nbye\n/s,
    );
    assert.match(await get("mail.atp", "--post", "to=nobody"), /That is no mail address/);
  });

  test(`a page delivers mail to smtp-server, with a visitor's text intact (${mode})`, async () => {
    const inbox: { to: string[]; message: string }[] = [];
    const smtp = new SMTPServer({
      disabledCommands: ["AUTH", "STARTTLS"],
      disableReverseLookup: true,
      onRcptTo: ({ address }: { address: string }, _: unknown, done: (error?: Error) => void) =>
        done(address.startsWith("gone@") ? new Error("no such mailbox") : undefined),
      async onData(
        stream: NodeJS.ReadableStream,
        { envelope }: { envelope: { rcptTo: { address: string }[] } },
        done: () => void,
      ) {
        inbox.push({ to: envelope.rcptTo.map(({ address }) => address), message: await text(stream) });
        done();
      },
    });
    smtp.on("error", () => {});
    await using peer = await listen(smtp.server);
    const subject = "Grüße\r\nBcc: other@example.com";
    const body = `日本 = 100%\r\n.\r\n\r\n${"long. ".repeat(40)}`;
    const send = (to: string) =>
      `sendMail("127.0.0.1", ${peer.port}, "site@example.com", "${to}", atp.request.subject, atp.request.body)`;
    const page = `<!--#include file="smtp.inc"-->${S(`print(${send("orders@example.com")}, "|", ${send("gone@example.com")})`)}`;
    const result = await runSite(
      { "page.atp": page, "smtp.inc": files["includes/smtp.inc"] },
      { mode, args: [`subject=${subject}`, `body=${body}`] },
    );

    assert.equal(result.text.trim(), "|The mail server said: 550 no such mailbox");
    assert.deepEqual(
      inbox.map(({ to }) => to),
      [["orders@example.com"]],
    );
    const [, head, quoted] = /^(.*?)\r\n\r\n(.*)$/s.exec(inbox[0].message)!;
    assert.equal(unquote(quoted), `${body}\r\n`);
    assert.equal(Array.from(head.matchAll(/=\?utf-8\?Q\?(.*?)\?=/g), ([, word]) => unquote(word)).join(""), subject);
    assert.doesNotMatch(head, /^Bcc/m);
  });
}
