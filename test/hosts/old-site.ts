// A Japanese site with every setting for serving, which each host is asked about.
import zlib from "node:zlib";
import { hashPassword } from "../../runtime/site/password.ts";
import { makeFolder } from "../support/folders.ts";

export const bytesOf = (text: string): Buffer => Buffer.from(text, "latin1");

/** 日本 in Shift_JIS. */
export const JAPAN = "\x93\xfa\x96\x7b";
export const STYLE = "p { content: 'é' }\n".repeat(100);
export const LONG = "<p>row</p>\n".repeat(200);

/** Two minutes of silence, a byte for each sample. */
function makeSound(): Buffer {
  const sound = Buffer.alloc(44 + 8000 * 120, 128);
  sound.write("RIFF....WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x40\x1f\0\0\x01\0\x08\0data", "latin1");
  sound.writeUInt32LE(sound.length - 8, 4);
  sound.writeUInt32LE(sound.length - 44, 40);
  return sound;
}

const CONFIG = {
  encoding: "shift_jis",
  health: "/healthz",
  trustProxy: 1,
  compress: true,
  limits: { requestBytes: 2000 },
  redirects: {
    "/old.html": "/echo.atp",
    "/alt é.atp": "/neu é.atp?from=alt#top",
    "/atp/*": "/*",
    "/atp/gone/*": "https://example.test/gone",
  },
  errorPages: { 401: "errors/error.atp", 404: "errors/error.atp", 413: "errors/error.atp", 500: "errors/500.htm" },
  staticTypes: { ".zip": "application/zip", ".json": "application/json" },
  cacheSeconds: { "*.zip": 3600 },
  paths: { "/h*": { realm: "H" }, "/privé": { users: { ada: await hashPassword("x", 1000) } } },
};

const packed = zlib.gzipSync("packed once").toString("hex").replace(/../g, "\\x$&");

export function writeOldSite(): string {
  return makeFolder({
    "atp.config.json": JSON.stringify(CONFIG),
    "echo.atp": "`atp.request.q`",
    "values.atp": "<SERVER>atp.print(atp.requestValues('q').join('|'))</SERVER>",
    "json.atp": "`JSON.parse(atp.requestText()).q`",
    "cookie.atp": "`atp.cookie('q')` `atp.request.HTTP_COOKIE`",
    "who.atp": "<SERVER>r = atp.request</SERVER>`r.REMOTE_ADDR` `r.HTTPS` `r.SERVER_NAME` `r.SERVER_PORT`",
    "long.atp": LONG,
    "packed.atp": `<META HTTP-EQUIV="Content-Type" CONTENT="image/bmp"><META HTTP-EQUIV="Content-Encoding" CONTENT="gzip"><SERVER>atp.print("${packed}")</SERVER>`,
    "download.atp": `<SERVER>atp.response.setHeader("Content-Type", "text/csv");
      atp.response.setHeader("Content-Disposition", 'attachment; filename="M\\u00fcller.csv"')</SERVER>a,b`,
    "fails.atp": "<SERVER>null.x</SERVER>",
    "bare.atp": "<SERVER>atp.response.status = 404</SERVER>\n",
    "own.atp": "<SERVER>atp.response.status = 404</SERVER>no such part",
    "errors/error.atp": "`atp.request.REDIRECT_STATUS` at `atp.request.REDIRECT_URL`",
    "errors/500.htm": bytesOf(`sorry ${JAPAN}`),
    "form.htm": bytesOf(`<script src="old.js"></script>
      <form method="post" action="echo.atp"><input name="q" value="${JAPAN}"><button id="plain"></button></form>
      <form method="post" action="echo.atp" enctype="multipart/form-data"><input name="q" value="${JAPAN}"><button id="parts"></button></form>
      <a href="download.atp">save</a>`),
    "player.atp": '<script src="old.js"></script><audio src="sound.wav" preload="metadata"></audio>',
    "old.js": bytesOf(`var country = "${JAPAN}";`),
    "style.css": STYLE,
    "sound.wav": makeSound(),
    "digits.txt": "0123456789",
    "empty.txt": "",
    "forms.zip": "zip",
    "data.json": "{}",
    "package.json": "{}",
    "cafe\u0301.txt": "decomposed",
    "prive\u0301/plan.txt": "plan",
    ".well-known/security.txt": "Contact: mailto:security@example.test",
    ".well-known/acme-challenge/token": "proof",
    ".well-known/.secret": "x",
    "server.mjs": "",
    "test/x.test.mjs": "",
  });
}
