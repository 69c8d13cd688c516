import assert from "node:assert/strict";
import path from "node:path";
import { describe, test } from "node:test";
import { readAddress } from "../../../runtime/families/sql/engines/postgres/address.ts";
import { Server } from "../../../runtime/families/sql/engines/postgres/server.ts";
import { makeFolder } from "../../support/folders.ts";
import { atpc } from "../../support/processes.ts";
import { makeCertificate, withoutPostgres } from "../../support/postgres.ts";
import { postgres, tlsPostgres } from "./engines.ts";

async function connect(server: Server): Promise<string> {
  try {
    const connection = await server.connect();
    const { rows } = await connection.query("SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()");
    await connection.close();
    return rows[0][0] === "t" ? "encrypted" : "plain";
  } catch (error) {
    return (error as Error).message;
  }
}

describe("sslmode", { skip: withoutPostgres }, () => {
  test("means what it means to psql", async (t) => {
    t.mock.method(process, "emitWarning", () => {});
    const [{ port, authority }, plain] = await Promise.all([tlsPostgres(), postgres()]);
    const cwd = makeFolder();
    await makeCertificate({ cwd }, "other");
    const [ours, other] = [authority, path.join(cwd, "other.crt")].map((file) => `sslrootcert=${file}`);
    const [named, misnamed, without] = [`127.0.0.1:${port}`, `localhost:${port}`, `127.0.0.1:${plain.port}`];
    const untrusted = /self.signed|unable to verify/;
    for (const [host, query, expected] of [
      [named, "", /^encrypted/],
      [named, "sslmode=disable", /no encryption/],
      [named, "sslmode=allow", /^encrypted/],
      [named, "sslmode=prefer", /^encrypted/],
      [named, "application_name=a&sslmode=require&connect_timeout=5", /^encrypted/],
      [named, `sslmode=require&${other}`, untrusted],
      [misnamed, `sslmode=require&${ours}`, /^encrypted/],
      [misnamed, `sslmode=verify-ca&${ours}`, /^encrypted/],
      [named, `sslmode=verify-ca&${other}`, untrusted],
      [named, "sslmode=verify-ca", untrusted],
      [named, `sslmode=verify-full&${ours}`, /^encrypted/],
      [misnamed, `sslmode=verify-full&${ours}`, /does not match/],
      [named, "sslmode=verify-full", untrusted],
      [named, "sslmode=require&sslrootcert=system", untrusted],
      [named, `sslmode=require&sslrootcert=${cwd}/absent.crt`, /absent\.crt/],
      [without, "", /^plain/],
      [without, "sslmode=prefer", /^plain/],
      [without, "sslmode=require", /does not support SSL/],
      // What the driver adds to psql stays as it was.
      [named, "ssl=true", untrusted],
      [misnamed, ours, /does not match/],
      [named, "sslmode=no-verify", /^encrypted/],
    ] as const) {
      const url = `postgres://atp@${host}/postgres?${query}`;
      assert.match(await connect(new Server(url)), expected, url);
    }
  });

  test("warns once where it verifies less than the first release did", async (t) => {
    const { port, authority } = await tlsPostgres();
    const { mock } = t.mock.method(process, "emitWarning", () => {});
    const quiet = ["", "sslmode=require&uselibpqcompat=true", `sslmode=verify-full&sslrootcert=${authority}`];
    for (const query of [...quiet, "sslmode=require"]) {
      const server = new Server(`postgres://atp@127.0.0.1:${port}/postgres?${query}`);
      assert.deepEqual([await connect(server), await connect(server)], ["encrypted", "encrypted"]);
    }
    assert.equal(mock.callCount(), 1);
    assert.match(String(mock.calls[0].arguments[0]), /sslmode=require does not check.*verify-full/);
  });
});

test("a malformed URL is refused without showing its password", () => {
  for (const rest of [
    "u:secret@db:port/x",
    "u:secret@db:99999/x",
    "u:secret/a@db/x",
    "u:12/secret@db/x",
    "u:12#secret@db/x",
    "u:12?secret@db/x",
    "u:secret%ff@db/x",
    "u:secret@db/x?sslmode=requir",
    "u:secret@db/x?port=abc",
  ]) {
    assert.throws(
      () => readAddress(`postgres://${rest}`),
      ({ message }: Error) => message.includes("URL is malformed") && !message.includes("secret"),
      rest,
    );
  }
  for (const rest of ["u:p@ss@db/x", "u:100%@db/x", "u@/x?host=/run/postgresql", "/x", "[::1]:5/x", "db/x?user=a@b"])
    assert.equal(readAddress(`postgres://${rest}`).url, `postgres://${rest}`);
});

test("a malformed URL in the configuration is a warning", () => {
  const site = makeFolder({
    "atp.config.json": '{ "database": "postgres://atp@db:port/x" }',
    "page.atp": '<SERVER>new atp.SQL("select a from t")</SERVER>',
  });
  const { status, stdout } = atpc(site, "check", "--format", "json");
  assert.deepEqual([status, JSON.parse(stdout)[0].code], [0, "malformed-database-url"]);
});
