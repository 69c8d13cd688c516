import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { Report } from "../../../compiler/diagnostics/diagnostic.ts";
import { migrateConfig } from "../../../compiler/commands/migrate/index.ts";
import { loadSite } from "../../../compiler/site/load-site.ts";
import { type Files, makeFolder, readFolder, writeFiles } from "../../support/folders.ts";
import { atpc } from "../../support/processes.ts";

const OLD = String.raw`# The bank
set env(ATP_ROOT) /usr/tandem/atp
set pages "$env(ATP_ROOT)/examples"
Filemap /atp $pages
MimeType application/x-httpd-guardian atp
PathwayMimeMap atp atp
PathwayMimeMap sec {$zsec:atp}; PathwayMimeMap cgi generic-cgi
Server $env(ATP_ROOT)/bin/atp.pway {
  Maxservers 5
  Env ATP_DISABLE_BACKQUOTE=yes
  Env ATP_PAGE_CACHE_SIZE=10
  MapDefine =CUST /G/data/bank/customer
  MapDefine =acct \
     {$data.bank.account}
  MapDefine =bank_pm \$bank
}
Region /atp/sql/* {
  RequirePassword "SQL tools" -userfile $pages/passwd
  AddCGI DO_SQL_SELECT_ONLY 1
  AddCGI MAIL_PASSWD hunter2; AddCGI TUXEDO_TPINIT_DATA hunter2
}
if { [file exists $root/conf/more.config] } { source $root/conf/more.config }
Accept -port 80
`;

function migrate(text: string | Uint8Array, files: Files = {}) {
  const folder = makeFolder({ "atp.config": text, ...files });
  const report = new Report();
  const config = migrateConfig(path.join(folder, "atp.config"), loadSite(folder, report), report);
  writeFiles(folder, { "atp.config.json": JSON.stringify(config) });
  loadSite(folder, report);
  const lines = report.all.map(({ code, span }) => `${span.file.positionOf(span.start).line} ${code}`);
  return { config, lines };
}

test("a configuration is carried over, and each line that is not is reported", () => {
  const files = { "more.config": "Server atp.pway { MapDefine =far /E/west/G/d/s/t }" };
  const { config, lines } = migrate(OLD, files);
  const region = {
    realm: "SQL tools",
    usersFrom: "ATP_USERS_PASSWD",
    variables: { DO_SQL_SELECT_ONLY: "1" },
    variablesFrom: { MAIL_PASSWD: "MAIL_PASSWD" },
  };
  assert.deepEqual(config, {
    extensions: [".atp", ".sec"],
    backquotes: false,
    defines: {
      "=cust": "$data.bank.customer",
      "=acct": "$data.bank.account",
      "=bank_pm": "$bank",
      "=far": "\\west.$d.s.t",
    },
    paths: { "/sql/*": region, "/atp/sql/*": region },
  });
  const left = (...numbers: number[]) => numbers.map((line) => `${line} not-carried-over`);
  assert.deepEqual(lines, [...left(4, 7, 9, 11), "18 region-locked", ...left(20, 20, 23)]);
  for (const variant of [
    OLD.replaceAll("\n", "\r\n"),
    OLD.replaceAll("\n", "\r"),
    `\ufeff${OLD}`,
    Buffer.from(`\ufeff${OLD}`, "utf16le"),
  ]) {
    assert.deepEqual(migrate(variant, files), { config, lines });
  }
});

test("a region that kept anyone out is locked, however that is written", () => {
  const password = "RequirePassword x -safeguard";
  for (const [text, keys, files] of [
    [`region /a/* {requirepassword x -userfile f}`, "/a/*"],
    [`Region -port 443 /a/* { ${password} }`, "/a/*"],
    [`Region /a/*{\n${password}\n}`, "/a/*"],
    [`Region /a/* "${password}"`, "/a/*"],
    [`Region /a/* { if {$REMOTE_ADDR != "x"} { ${password} } }`, "/a/*"],
    [`if {$x} {} else { Region /a/* { ${password} } }`, "/a/*"],
    [`switch $x { one { Region /a/* { ${password} } } }`, "/a/*"],
    [`set guard { ${password} }\nRegion /a/* { eval $guard }\nRegion /b/* $guard`, "/a/* /b/*"],
    [`proc guard {} { ${password}; guard }\nRegion /a/* { guard }`, "/a/*"],
    [`Region /a/* { eval $unknown }\nRegion /b/* $unknown`, "/a/* /b/*"],
    [`foreach p {a b} { Region /x/$p/* { ${password} } }`, "/x/*/*"],
    [`Region {/v[12]/*} { AllowHost *.example.com }\nRegion *.bak { Deny }`, "/v?/* *.bak"],
    [`Region /ab { Deny }\nRegion /aB { Deny }`, "/ab /a?"],
    [password, "/*"],
    [`Filemap /bank /home/b\nRegion /bank* { ${password} }`, "/*"],
    [`Filemap /bank /home/b\nRegion /*/admin/* { ${password} }`, "*/admin/* /*/admin/*"],
    [`Filemap /bank /home/b\nRegion /bank/* { ${password} }`, "/b/* /bank/*", { "b/index.atp": "" }],
    [`Filemap /bank /home/b\nRegion /bank/* { ${password} }`, "/bank/*", { "bank/index.atp": "" }],
    [`Region /a/* { DirectoryIndex; AddCGI A b }\n# Region /b/* { ${password} }`, ""],
  ] as [string, string, Files?][]) {
    const { config, lines } = migrate(text, files);
    const locked = Object.entries(config.paths ?? {}).filter(([, { usersFrom }]) => usersFrom);
    assert.equal(locked.map(([key]) => key).join(" "), keys, text);
    assert.doesNotMatch(lines.join(), /config/, text);
  }
});

test("regions share their users only where the old server let the same visitors in", () => {
  const staff = "RequirePassword x -userfile /conf/staff";
  const hosts = "AllowHost *.example.com";
  const variablesOf = (text: string) => Object.values(migrate(text).config.paths!).map(({ usersFrom }) => usersFrom);
  for (const [a, b, expected] of [
    ["Deny", hosts, "A B"],
    ["Deny", "Deny", "A B"],
    [hosts, "AllowHost *.example.org", "A B"],
    ["RequireSecureTransport", "Unheard of", "A B"],
    [staff, staff, "STAFF STAFF"],
    [staff, `RequireSecureTransport; ${staff}`, "STAFF STAFF"],
    [staff, "RequirePassword x -userfile /other/staff", "STAFF STAFF_2"],
    [staff, `${staff}; Deny`, "STAFF B"],
    [staff, `${hosts}; ${staff}`, "STAFF B"],
    [staff, `RequirePassword y -userfile /conf/board; ${staff}`, "STAFF B"],
    ["Deny", "RequirePassword x -userfile /conf/a", "A A_2"],
    ["RequirePassword x -userfile $unknown/f", "RequirePassword x -userfile $unknown/f", "F F_2"],
  ]) {
    const text = `Region /a/* { ${a} }\nRegion /b/* { ${b} }`;
    assert.equal(variablesOf(text).join(" ").replaceAll("ATP_USERS_", ""), expected, text);
  }
  assert.deepEqual(variablesOf("Region /a/* { RequirePassword x -safeguard }\nRegion /b/* { Deny }"), [
    "ATP_USERS",
    "ATP_USERS_B",
  ]);
  assert.equal(new Set(variablesOf(`Filemap /bank /home/b\nRegion /bank/a/* { ${hosts} }`)).size, 1);
});

test("a file that is empty or cannot be decoded does not pass for one with no passwords", () => {
  assert.throws(() => migrate("\n"), /is empty/);
  assert.equal(migrate(Buffer.from(OLD, "utf16le")).lines[0], "1 wide-encoding");
});

test("init --from writes the configuration and the workflow, or nothing if the old file is broken", () => {
  const folder = makeFolder({ "old/atp.config": OLD, "old/broken": "Region /a/* {\n Deny", "site/a.atp": "a" });
  const broken = atpc(folder, "init", "site", "--from", "old/broken");
  assert.equal(broken.status, 1);
  assert.match(broken.stderr, /^old\/broken:1:13: error: this \{ is never closed/);
  assert.deepEqual(fs.readdirSync(path.join(folder, "site")), ["a.atp"]);
  assert.equal(atpc(folder, "init", "site", "--from", "nowhere").status, 2);

  const { status, stderr } = atpc(folder, "init", "site", "--from", "old/atp.config");
  assert.equal(status, 0);
  assert.match(stderr, /^old\/atp.config:22:\d+: warning: source was not carried over/m);
  const files = readFolder(path.join(folder, "site"));
  assert.doesNotMatch(files["atp.config.json"], /hunter2/);
  assert.equal(JSON.parse(files["atp.config.json"]).defines["=cust"], "$data.bank.customer");
  assert.match(files[".github/workflows/atpc.yml"], /atpc check --format github/);
});
