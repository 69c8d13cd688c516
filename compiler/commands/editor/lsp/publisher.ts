import { setTimeout as pause } from "node:timers/promises";
import { type Connection, DiagnosticSeverity, type Diagnostic as Shown } from "vscode-languageserver";
import { type Diagnostic, Report } from "../../../diagnostics/diagnostic.ts";
import { findInPage, findInSettings } from "./findings.ts";
import type { OpenSite } from "./open-site.ts";
import { rangeOf } from "./positions.ts";

/** Lets the changes that have already arrived be read. */
const SETTLING_MILLISECONDS = 2;
/** The work that can wait is not begun until typing has stopped for this long. */
const QUIET_MILLISECONDS = 300;

/** What is known of one open file. */
interface Verdict {
  diagnostics: Diagnostic[];
  /** The pages in which they were found. */
  witnesses: string[];
}

/**
 * Keeps the editor's diagnostics in step with one site. An include is judged at once within one page, and within those
 * that had something to say of it last time; the rest of its pages follow in a pause.
 */
export class Publisher {
  readonly #open: OpenSite;
  readonly #connection: Connection;
  readonly #verdicts = new Map<string, Verdict>();
  /** By URI, what the editor was last sent. */
  readonly #sent = new Map<string, string>();
  #settings: Diagnostic[] = [];
  /** Counts changes, so that a round can tell that it is out of date. */
  #round = 0;
  #running: Promise<unknown> | undefined;

  constructor(open: OpenSite, connection: Connection) {
    this.#open = open;
    this.#connection = connection;
  }

  /** `first` is the file that is being typed in. */
  update(first?: string): void {
    const round = ++this.#round;
    const isStale = (): boolean => round !== this.#round;
    // One round at a time, so that a burst of changes does not queue up a question to tsc for each.
    const soon = Promise.all([this.#running, pause(SETTLING_MILLISECONDS)]).then(() => this.#judgeSoon(first, isStale));
    this.#running = soon.catch(() => {});
    soon
      .then((left) => this.#judgeLater(left, isStale))
      .catch((error: Error) => {
        // A round can fail because the files changed under it, and then another is on its way.
        if (!isStale()) this.#connection.console.error(`atpc failed to check the site: ${error.stack}`);
      });
  }

  /** Gives, for each open file, the pages within which it is still to be judged. */
  async #judgeSoon(first: string | undefined, isStale: () => boolean): Promise<Map<string, string[]>> {
    const open = this.#open;
    const left = new Map<string, string[]>();
    if (isStale()) return left;
    open.project.refresh();
    for (const name of this.#verdicts.keys()) if (!open.documents.has(name)) this.#verdicts.delete(name);
    for (const name of [...open.documents.keys()].sort((a, b) => Number(b === first) - Number(a === first))) {
      const pages = open.pagesOf(name);
      const witnesses = this.#verdicts.get(name)?.witnesses.filter((page) => pages.includes(page)) ?? [];
      const soon = new Set([...pages.slice(0, 1), ...witnesses]);
      const verdict: Verdict = { diagnostics: [], witnesses: [] };
      for (const page of soon) if (!isStale()) await this.#judge(name, page, verdict);
      if (isStale()) return left;
      this.#verdicts.set(name, verdict);
      this.#publish(name);
      const rest = pages.filter((page) => !soon.has(page));
      left.set(name, rest);
    }
    this.#publish();
    return left;
  }

  async #judgeLater(left: Map<string, string[]>, isStale: () => boolean): Promise<void> {
    const open = this.#open;
    if (isStale()) return;
    await pause(QUIET_MILLISECONDS, undefined, { ref: false });
    const settings: Diagnostic[] = [];
    for (const name of left.keys()) {
      if (isStale()) return;
      const [page] = open.pagesOf(name);
      settings.push(...(await findInSettings(open, page ? open.project.compile(page).output : undefined)));
    }
    if (isStale()) return;
    this.#settings = settings;
    this.#publish();
    // A change takes the event loop several turns to read, and must not wait behind this work.
    const giveWay = async (): Promise<void> => {
      await pause(SETTLING_MILLISECONDS);
      if (isStale()) throw new Error("the files have changed");
    };
    for (const [name, pages] of left) {
      for (const page of pages) {
        await giveWay();
        if ((await this.#judge(name, page, this.#verdicts.get(name)!, giveWay)) && !isStale()) this.#publish();
      }
    }
  }

  /** Tells whether the page had anything to add. A page that is open also shows the faults of what it includes. */
  async #judge(name: string, page: string, verdict: Verdict, giveWay?: () => Promise<void>): Promise<boolean> {
    const found = await findInPage(this.#open, page, giveWay);
    const report = new Report();
    report.add(...verdict.diagnostics, ...found.filter(({ span }) => page === name || span.file.name === name));
    if (report.all.length === verdict.diagnostics.length) return false;
    verdict.diagnostics = report.all;
    verdict.witnesses.push(page);
    return true;
  }

  /** Sends what has changed. `judged` is sent in any case, so that the editor learns which version that was. */
  #publish(judged?: string): void {
    const open = this.#open;
    const report = new Report();
    for (const diagnostic of [...[...this.#verdicts.values()].flatMap((each) => each.diagnostics), ...this.#settings]) {
      const { file } = diagnostic.span;
      // A verdict that has not had its turn yet may be of older text.
      if (!open.documents.has(file.name) || file.text === open.project.read(file.name).text) report.add(diagnostic);
    }
    const byUri = new Map<string, Shown[]>([...this.#sent.keys()].map((uri) => [uri, []]));
    const judgedUri = judged && open.uriOf(judged);
    if (judgedUri) byUri.set(judgedUri, []);
    for (const diagnostic of report.all) {
      const uri = open.uriOf(diagnostic.span.file.name);
      byUri.set(uri, [...(byUri.get(uri) ?? []), toShown(diagnostic, open)]);
    }
    for (const [uri, diagnostics] of byUri) {
      const text = JSON.stringify(diagnostics);
      if (uri !== judgedUri && text === this.#sent.get(uri)) continue;
      if (diagnostics.length > 0) this.#sent.set(uri, text);
      else this.#sent.delete(uri);
      const version = [...open.documents.values()].find((each) => each.uri === uri)?.version;
      void this.#connection.sendDiagnostics({ uri, version, diagnostics });
    }
  }
}

function toShown({ code, severity, span, message, hint, notes }: Diagnostic, open: OpenSite): Shown {
  return {
    range: rangeOf(span),
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code,
    source: "atpc",
    message: `${message}\n${hint}`,
    relatedInformation: notes?.map((note) => ({ location: open.locate(note.span), message: note.message })),
  };
}
