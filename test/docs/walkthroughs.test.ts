// Follows the tutorial and the migration guide as a reader would: saves each file, and types each command.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { test } from "node:test";
import { packageRoot } from "../../compiler/package/root.ts";
import { writeFiles } from "../support/folders.ts";
import { startServer } from "../support/processes.ts";
import { assertHolds, docs, type Sample, WALKTHROUGHS } from "./manual.ts";
import { makeProject } from "./stages.ts";

/** The first needs a registry, and the second never ends. */
const SKIPPED = ["npm install", "npx atpc dev"];

for (const name of WALKTHROUGHS) {
  test(`${name} can be followed word for word`, async () => {
    const folder = makeProject();
    let output = "";
    for (const sample of docs.find((doc) => doc.name === name)!.samples) {
      const { text, marks } = sample;
      if (marks.title) writeFiles(folder, { [marks.title]: `${text}\n` });
      else if ("output" in marks) assertHolds(output, text);
      else if (!("foreign" in marks)) output = await type(sample, folder);
      if (marks.prints) assertHolds(output, marks.prints);
    }
  });
}

/** Gives what the last command prints or, if it is a server, what that answers. */
async function type({ text, marks }: Sample, folder: string): Promise<string> {
  let output = "";
  for (const line of text.split("\n")) {
    if (line === "node dist/index.mjs") output = await ask(folder, marks.serves!);
    else if (!SKIPPED.includes(line)) output = run(line, folder);
  }
  return output;
}

function run(line: string, cwd: string): string {
  const env = { NODE: process.execPath, ATPC: path.join(packageRoot, "compiler/cli/atpc.js") };
  const command = line.replace("npx atpc", '"$NODE" "$ATPC"');
  const { status, stdout, stderr } = spawnSync(command, { cwd, env, shell: true, encoding: "utf8", timeout: 300_000 });
  assert.equal(status, 0, `${line}\n${stdout}${stderr}`);
  return stdout + stderr;
}

async function ask(folder: string, target: string): Promise<string> {
  const server = await startServer(path.join(folder, "dist"));
  try {
    return await (await fetch(server.url + target)).text();
  } finally {
    await server.stop();
  }
}
