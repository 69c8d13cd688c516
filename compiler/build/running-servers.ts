// The build's half of `runtime/hosts/node/own-build.ts`.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { KEPT_FOLDER, SERVERS_FOLDER } from "../../runtime/hosts/node/own-build.ts";

/** What a server reads after it has started. */
const READ_LATER = ["chunks", "public"];

/** Gives each server that runs from `out` the files that it was started with. */
export function keepForServers(out: string): void {
  const servers = path.join(out, SERVERS_FOLDER);
  for (const name of fs.existsSync(servers) ? fs.readdirSync(servers) : []) {
    const own = path.join(servers, name);
    if (hasEnded(name)) fs.rmSync(own, { recursive: true, force: true });
    else if (!fs.existsSync(path.join(own, KEPT_FOLDER))) keep(out, own);
  }
}

function keep(out: string, own: string): void {
  const partial = path.join(own, "partial");
  try {
    fs.rmSync(partial, { recursive: true, force: true });
    fs.mkdirSync(partial);
    for (const name of READ_LATER.filter((each) => fs.existsSync(path.join(out, each))))
      linkAll(path.join(out, name), path.join(partial, name));
    // The server turns to the folder as soon as it is there, so it must appear whole.
    fs.renameSync(partial, path.join(own, KEPT_FOLDER));
  } catch (error) {
    // The server may have ended meanwhile, and taken its folder away.
    if (fs.existsSync(own)) throw error;
  }
}

function linkAll(from: string, to: string): void {
  fs.mkdirSync(to);
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [path.join(from, entry.name), path.join(to, entry.name)];
    if (entry.isDirectory()) linkAll(source, target);
    else linkOrCopy(source, target);
  }
}

function linkOrCopy(source: string, target: string): void {
  try {
    fs.linkSync(source, target);
  } catch {
    fs.copyFileSync(source, target);
  }
}

/** A process of another machine or container cannot be asked, and counts as running. */
function hasEnded(name: string): boolean {
  const [, pid, host] = /^(\d+)-\w*@(.*)$/.exec(name) ?? [];
  if (host !== encodeURIComponent(os.hostname())) return false;
  try {
    return !process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}
