import type * as t from "@babel/types";
import { Report } from "../../../../diagnostics/diagnostic.ts";
import { SourceFile, type Span } from "../../../../diagnostics/source-file.ts";
import { analyzePage } from "../../../../page/analyze/index.ts";
import type { Binding, Scope, Scopes } from "../../../../page/analyze/scope/model.ts";
import { emitPage, type PageOutput } from "../../../../page/emit/index.ts";
import type { LinkedSite } from "../../../../page/family.ts";
import { type ReadPage, readPage } from "../../../../page/read-page.ts";
import { extentOf, resolveAll } from "../names.ts";
import type { Mended } from "./mend.ts";

/** A page as it is being typed, mended so that it parses, and seen from one of its files. */
export class Draft {
  readonly site: LinkedSite;
  readonly page: ReadPage;
  readonly file: SourceFile;
  readonly scopes: Scopes;
  readonly #offset: number;

  constructor({ site, page }: Mended, name: string, offset: number) {
    this.site = site;
    this.page = page;
    this.file = this.read(name);
    this.scopes = resolveAll(site, page);
    this.#offset = offset;
  }

  read(name: string): SourceFile {
    return this.site.read(name, new Report());
  }

  /** The innermost node that holds an offset of the file and passes the test. */
  nodeAt<Found extends t.Node>(offset: number, test: (node: t.Node) => node is Found): Found | undefined {
    let found: { node: Found; span: Span } | undefined;
    for (const node of this.scopes.parents.keys()) {
      if (!test(node)) continue;
      const span = extentOf(node, this.scopes);
      if (span.file !== this.file || offset < span.start || offset > span.end) continue;
      if (!found || span.end - span.start < found.span.end - found.span.start) found = { node, span };
    }
    return found?.node;
  }

  /** The variables that script at an offset can name, innermost first. */
  bindingsAt(offset: number): Map<string, Binding> {
    const node = this.nodeAt(offset, (each): each is t.Node => this.scopes.opened.has(each));
    const found = new Map<string, Binding>();
    let scope: Scope | undefined = node ? this.scopes.opened.get(node) : this.scopes.top.scope;
    for (; scope; scope = scope.parent)
      for (const [name, binding] of scope.bindings)
        if (!found.has(name) && (binding.kind !== "free" || binding.isWritten)) found.set(name, binding);
    return found;
  }

  /** Whether the page itself declares or assigns the name. */
  isOwn(name: string, offset: number): boolean {
    return this.bindingsAt(offset).has(name);
  }

  /** The page's module. Undefined if its faults leave none. */
  emit(): PageOutput | undefined {
    const report = new Report();
    const page = this.#withCursorKept();
    const facts = page && analyzePage(page, this.site, report, new Set());
    try {
      return facts && emitPage(facts, report);
    } catch (error) {
      // The emitter counts on a page with no errors, though most errors do not trouble it.
      if (!report.hasErrors) throw error;
      return undefined;
    }
  }

  /** A function of an include is dropped unless the page names it. */
  #withCursorKept(): ReadPage | undefined {
    const { file: entry } = this.page;
    const isTop = (node: t.Node): node is t.FunctionDeclaration =>
      node.type === "FunctionDeclaration" && this.scopes.parents.get(node) === this.page.program;
    const id = this.file === entry ? undefined : this.nodeAt(this.#offset, isTop)?.id;
    const isNamed = id && this.scopes.declared.get(id)?.references.some(({ frame }) => frame === this.scopes.top);
    const file = id && !isNamed ? new SourceFile(entry.name, `${entry.text}<SERVER>${id.name};</SERVER>`) : entry;
    return readPage(this.site, file, new Report(), new Set());
  }
}
