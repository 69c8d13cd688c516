import fs from "node:fs";
import path from "node:path";
import { applyEdits, modify } from "jsonc-parser";
import { UsageError } from "../../diagnostics/usage-error.ts";
import { packageRoot } from "../../package/root.ts";

export interface ManifestPlan {
  file: string;
  text: string;
  action: "created" | "updated" | "kept";
  /** The commands to type next, in the site's folder. */
  steps: string[];
  /** The dependency that it adds is a path on this machine. */
  isLinked: boolean;
}

type Manifest = Partial<Record<"scripts" | "dependencies" | "devDependencies", Record<string, string>>>;

const SCRIPTS = { dev: "atpc dev", check: "atpc check", build: "atpc build", start: "node dist/index.mjs" };
const STARTER_SCRIPTS = { typecheck: "tsc", test: "atpc build && node --test" };
/** What `npm init` writes. */
const NO_TEST = /^echo "Error: no test specified"/;

/** A site's `package.json`. One that is there already only gains what it lacks. */
export function planManifest(folder: string, isStarter: boolean): ManifestPlan {
  const file = path.join(folder, "package.json");
  const before = fs.existsSync(file) ? fs.readFileSync(file, "utf8") : undefined;
  const { scripts = {}, dependencies, devDependencies } = before === undefined ? {} : readManifest(file);
  let text = before ?? '{\n  "private": true\n}\n';
  const indent = /^[ \t]+/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = { insertSpaces: indent[0] === " ", tabSize: indent.length };
  const set = (section: keyof Manifest, name: string, value: string): void => {
    text = applyEdits(text, modify(text, [section, name], value, { formattingOptions }));
  };
  for (const [name, command] of Object.entries({ ...SCRIPTS, ...(isStarter && STARTER_SCRIPTS) }))
    if (scripts[name] === undefined || NO_TEST.test(scripts[name])) set("scripts", name, command);

  const ours = readManifest(path.join(packageRoot, "package.json")).dependencies!;
  const tools = isStarter && { "@types/node": ours["@types/node"], typescript: ours.typescript };
  const installed = { ...dependencies, ...devDependencies };
  const missing = Object.entries({ atpc: findSource(folder), ...tools }).filter(([name]) => !(name in installed));
  for (const [name, source] of missing) set("devDependencies", name, source);

  const run = (name: "dev" | "check"): string =>
    (scripts[name] ?? SCRIPTS[name]) === SCRIPTS[name] ? `npm run ${name}` : `npx ${SCRIPTS[name]}`;
  return {
    file,
    text,
    action: before === undefined ? "created" : text === before ? "kept" : "updated",
    steps: ["npm install", run("check"), run("dev")],
    isLinked: missing.some(([, source]) => source.startsWith("file:")),
  };
}

/** Where this copy of atpc came from. A bare version could fetch a stranger's package, if it came from no registry. */
function findSource(folder: string): string {
  const owner = path.resolve(packageRoot, "../..");
  const ownerFile = path.join(owner, "package.json");
  const isInstalled = path.basename(path.dirname(packageRoot)) === "node_modules" && fs.existsSync(ownerFile);
  const { dependencies, devDependencies } = isInstalled ? readManifest(ownerFile) : ({} as Manifest);
  const source = dependencies?.atpc ?? devDependencies?.atpc;
  if (source !== undefined && !source.startsWith("file:")) return source;
  const target = source === undefined ? packageRoot : path.resolve(owner, source.slice("file:".length));
  return `file:${path.relative(fs.realpathSync(folder), target).split(path.sep).join("/")}`;
}

function readManifest(file: string): Manifest {
  try {
    return JSON.parse(fs.readFileSync(file, "utf8").replace(/^\ufeff/, ""));
  } catch (error) {
    throw new UsageError(`${file} cannot be read (${(error as Error).message}); mend it, or move it away`);
  }
}
