// What a backquote writes into client script is run here as a browser would run it, and must give the value back.
import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { MODES, openSite } from "../support/site.ts";

const VALUES = [
  "plain",
  `'"\\`,
  "</script><!--",
  "a\r\nb\u2028",
  "&quot;&#39;",
  "%27%22",
  "${x}`",
  "é😀",
  "007",
  "1;go(2)",
  "",
];

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', "#39": "'" };
const inElement = (html: string) => /^<script>([^]*?)<\/script/i.exec(html)![1];
const inAttribute = (html: string) =>
  /^<a \w+=(["'])([^]*?)\1/.exec(html)![2].replace(/&(amp|lt|gt|quot|#39);/g, (_, name) => ENTITIES[name]);
const inUrl = (html: string) => decodeURIComponent(inAttribute(html).replace("javascript:", ""));

const PLACES: [page: string, scriptOf: (html: string) => string][] = [
  ["<script>go('`atp.request.q`')</script>", inElement],
  ['<script>go("`atp.request.q`")</script>', inElement],
  ["<script>go(`atp.request.q`)</script>", inElement],
  ["`'<script>go(\"' + atp.request.q + '\")</script>'`", inElement],
  ["<a onclick=\"go('`atp.request.q`')\">", inAttribute],
  ["<a onclick='go(\"`atp.request.q`\")'>", inAttribute],
  ['<a onclick="go(`atp.request.q`)">', inAttribute],
  ['<a onclick="go(&quot;`atp.request.q`&quot;)">', inAttribute],
  ["<a onclick=go(`atp.request.q`)>", inAttribute],
  ["<a href=\"javascript:go('`atp.request.q`')\">", inUrl],
  ['<a href="javascript:go(`atp.request.q`)">', inUrl],
  ['<a href=`"javascript:go(\'" + atp.request.q + "\')"`>', inUrl],
];

for (const mode of MODES) {
  for (const [page, scriptOf] of PLACES) {
    test(`${page} (${mode})`, async () => {
      await using site = await openSite({ "page.atp": page }, { mode });
      for (const value of VALUES) {
        const { text } = await site.request("page.atp", { args: [`q=${value}`] });
        const calls: unknown[] = [];
        runInNewContext(scriptOf(text), { go: (...args: unknown[]) => calls.push(args) });
        assert.deepEqual(calls, [[value]], text);
      }
    });
  }
}
