// Lets plain tsc check pages. The protocol is in typescript/schemas/contentmapper.schema.json.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { createMessageConnection } from "vscode-languageserver/node";
import { typeError } from "../../diagnostics/catalogue/check.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { formatPosition } from "../../diagnostics/source-file.ts";
import { refresh } from "../../package/dist.js";
import { packageRoot } from "../../package/root.ts";
import type { PageOutput } from "../../page/emit/index.ts";
import { isExcluded } from "../../site/exclude.ts";
import { judgeDiagnostic } from "../../site/warnings.ts";
import { findFolder, Project } from "./project.ts";
import { listStretches, type Stretch } from "./stretches.ts";

const VERBATIM = 0;
const ATOM = 1;
const IGNORE = 0;
/** In the site. It holds what pages import, since a mapper can give tsc no module that has a name. */
const SUPPORT = ".atp/types";

/** Answers tsc on stdin and stdout, until it hangs up. */
export function serveContentMapper(): void {
  const connection = createMessageConnection(process.stdin, process.stdout);
  const folders = new Map<string, string[]>();
  const projects = new Map<string, Project>();
  connection.onRequest("initialize", () => ({ positionEncoding: "utf-16", diagnosticSource: "atpc" }));
  connection.onRequest("openProject", ({ projectHandle, configFileName }: Record<string, string>) => {
    folders.set(projectHandle, configFileName ? [path.dirname(configFileName)] : []);
    projects.clear();
    // Not at the start, for which tsc waits only five seconds.
    refresh(packageRoot, "types");
    return {};
  });
  connection.onRequest("closeProject", () => null);
  connection.onRequest("transform", ({ fileName, content, projectHandle }: Record<string, string>) => {
    const folder = findFolder(fileName, folders.get(projectHandle) ?? []);
    // All that tsc finds is an error, which a type that is only likely does not warrant.
    const project = projects.get(folder) ?? new Project(folder, { hasCertainTypes: true });
    projects.set(folder, project);
    project.refresh();
    project.edit(project.nameOf(fileName), content);
    return transform(project, project.nameOf(fileName));
  });
  connection.listen();
}

/**
 * To code that imports it, a page is what the esbuild plugin makes of it. What tsc checks comes beside that: each
 * module that has some of the file's text, in which it is told to ignore all the rest.
 */
function transform(project: Project, name: string): object {
  const pages = isExcluded(project.site.config.exclude, name) ? [] : project.pagesOf(name);
  const supplemental: object[] = [];
  const errors = new Map<string, object>();
  const checked = new Set<number>();
  for (const page of pages[0] === name ? [name] : pages) {
    const { output, diagnostics } = project.compile(page);
    for (const fault of [...project.faults, ...diagnostics])
      if (fault.severity === "error" && (page === name || fault.span.file.name === name))
        errors.set(`${formatPosition(fault.span)} ${fault.message}`, toError(fault, name));
    if (!output) continue;
    for (const { code, map } of [output, ...output.resources]) {
      if (!map?.sources.includes(name)) continue;
      // A page holds only those functions of an include that it calls, so the next page may have more to check.
      const own = listStretches(code, map, (each) => project.read(each)).filter(
        ({ origin }) => origin.file.name === name && !checked.has(origin.start),
      );
      for (const { origin } of own) checked.add(origin.start);
      if (own.length > 0) supplemental.push(toMapped(project, name, output, code, own));
    }
  }
  return { text: declareImport(), extension: ".ts", supplemental, diagnostics: [...errors.values()] };
}

function toError({ span, message, code, hint }: Diagnostic, name: string): object {
  const messageText = `${message} [${code}]. ${hint}`;
  return span.file.name === name
    ? { code: 1, messageText, start: span.start, length: span.end - span.start }
    : { code: 1, messageText: `${formatPosition(span)}: ${messageText}`, start: 0, length: 0 };
}

function declareImport(): string {
  const text = fs.readFileSync(path.join(packageRoot, "templates/hosts/pages.d.ts"), "utf8");
  return text.slice(text.indexOf("{") + 1, text.lastIndexOf("}")).replaceAll("export ", "export declare ");
}

function toMapped(project: Project, name: string, output: PageOutput, code: string, own: Stretch[]): object {
  const { text, shift } = redirectImports(code, path.dirname(project.pathOf(name)), writeSupport(project, output));
  const mappings: number[][] = [];
  const directives: number[][] = [];
  let at = 0;
  for (const stretch of own) {
    const { origin } = stretch;
    if (!judgeDiagnostic(typeError(origin, "", undefined), project.site.config.warnings)) continue;
    const [start, end, length] = [shift(stretch.start), shift(stretch.end), origin.end - origin.start];
    if (start > at) directives.push([0, 0, at, start, IGNORE]);
    if (length > 0) mappings.push([start, length, origin.start, length, VERBATIM]);
    if (start + length < end) mappings.push([start + length, end - start - length, origin.end, 0, ATOM, 0]);
    at = end;
  }
  directives.push([0, 0, at, text.length, IGNORE]);
  return {
    text,
    extension: ".ts",
    mappings,
    diagnosticDirectives: { unusedExpectDirectiveDiagnostics: [], directives },
  };
}

/** Gives the file for each specifier. A file is named by its content, so tsc never holds one that is out of date. */
function writeSupport(project: Project, { resources }: PageOutput): Map<string, string> {
  const { globals } = project.site.config;
  const files = new Map(globals ? [["#globals", project.pathOf(globals)]] : []);
  const folder = project.pathOf(SUPPORT);
  for (const { module, code } of resources) {
    const text = `// @ts-nocheck\n${redirectImports(code, folder, files).text}`;
    const file = path.join(folder, `${createHash("sha256").update(text).digest("hex").slice(0, 16)}.ts`);
    files.set(`#resources/${module}`, file);
    if (fs.existsSync(file)) continue;
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(file, text);
  }
  return files;
}

/** Puts paths in place of our own specifiers. `shift` gives the new place of an offset. */
function redirectImports(
  code: string,
  folder: string,
  files: ReadonlyMap<string, string>,
): { text: string; shift(offset: number): number } {
  const growths: [at: number, by: number][] = [];
  const text = code.replace(/(?<=\bfrom |\bimport\()"([^"\n]+)"/g, (whole, specifier: string, at: number) => {
    if (!files.has(specifier)) return whole;
    const relative = path.relative(folder, files.get(specifier)!).split(path.sep).join("/");
    const quoted = JSON.stringify(`./${relative.replace(/\.([cm]?)ts$/, ".$1js")}`);
    growths.push([at, quoted.length - whole.length]);
    return quoted;
  });
  return { text, shift: (offset) => growths.reduce((sum, [at, by]) => (at < offset ? sum + by : sum), offset) };
}
