import { createHash } from "node:crypto";
import { type Diagnostic, Report } from "../../diagnostics/diagnostic.ts";
import type { Known } from "../analyze/findings.ts";
import { type Facts, factsOf, reportOn } from "../analyze/index.ts";
import type { Part } from "../analyze/part.ts";
import type { Library } from "../libraries.ts";
import { Memo } from "../memo.ts";
import { Notes } from "../notes.ts";
import { braces, type Code } from "./code.ts";
import { emitScopeEntry } from "./declarations.ts";
import { Emitter, type Local } from "./emitter.ts";
import { emitExpression } from "./expressions.ts";
import type { SourceMap } from "./mappings.ts";
import { printModule } from "./module.ts";
import { emitUnitFunction } from "./render.ts";
import { emitOwnSetUp } from "./set-up.ts";
import { emitStatements } from "./statement-list.ts";
import { emitStatement } from "./statements.ts";

/** A library as a module. Its default export makes one request's copy, from these `locals` and `earlier` libraries of the page's. */
export interface LibraryModule {
  /** Named by its content, so that pages in which it compiles alike share it. */
  module: string;
  code: string;
  map: SourceMap;
  locals: Local[];
  earlier: Library[];
  diagnostics: Diagnostic[];
}

const PASSED = { page: "Page", realm: "Realm", calls: "Dispatcher", eager: "Eager", globals: "Globals" } as const;

const modules = new Notes<Part, Memo<LibraryModule>>();

export function emitLibrary(part: Part, known: Known): LibraryModule {
  if (!modules.has(part)) modules.set(part, new Memo());
  return modules.get(part)!.get(known, (asked) => emitModule(factsOf(part, asked)));
}

function emitModule(facts: Facts): LibraryModule {
  const report = new Report();
  reportOn(facts, report);
  const e = new Emitter(facts, emitExpression);
  const { top } = facts.scopes;
  const { body, end } = top.unit.program;
  const functions = body.flatMap((node, i) =>
    node.type === "FunctionDeclaration" ? ["", ...emitStatements(e, [node], body[i - 1]?.end ?? 0, node.end!)] : [],
  );
  const statements = emitStatements(e, body, 0, end!, (_, node) =>
    node.type === "FunctionDeclaration" ? undefined : emitStatement(e, node),
  );
  const run = e.names.fresh("run");
  const running = emitUnitFunction(e, top, run, statements);
  const entry = emitScopeEntry(e, top.scope);
  const exported = [...top.scope.bindings.values()]
    .filter(({ isExported }) => isExported)
    .map(
      (binding) =>
        `${binding.name === "__proto__" ? '["__proto__"]: ' : e.names.of(binding) === binding.name ? "" : `${binding.name}: `}${e.names.of(binding)},`,
    );
  const result: Code = [
    "return ",
    braces([`variables: ${e.local("variables")},`, ["functions: ", braces(exported), ","], `run: ${run},`]),
    ";",
  ];
  const lines = [...emitOwnSetUp(e), ...entry, ...functions, "", running, "", result];

  const locals = (Object.keys(PASSED) as (keyof typeof PASSED)[]).filter((name) => e.locals.has(name));
  const earlier = [...e.libraries];
  const parameters = [
    ...locals.map((name) => `${e.local(name)}: ${e.runtimeType(PASSED[name])}`),
    ...earlier.map((library) => `${e.library(library)}: ${e.runtimeType("Library")}`),
  ];
  const declare = [`export default function (${parameters.join(", ")}): ${e.runtimeType("Library")} `, braces(lines)];
  const { code, map } = printModule(e, [[declare]]);
  const hash = createHash("sha256").update(code).digest("hex").slice(0, 8);
  const name = facts.page.file.name.replace(/^.*\//, "").replace(/[^\w.-]/g, "_");
  return { module: `includes/${name}-${hash}.ts`, code, map, locals, earlier, diagnostics: report.all };
}
