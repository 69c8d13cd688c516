import { Code, SqlError } from "../errors.ts";
import type { Action } from "./ast.ts";
import { sectionOf, Session, type Step } from "./session.ts";
import { type Piece, Splitter } from "./split.ts";
import { parseStatement } from "./statement.ts";

export interface Script {
  name: string;
  /** Its text from the start, in parts of any size. */
  read(): Iterable<string>;
  /** The script that an OBEY in this one names. */
  find?(written: string): Script | undefined;
}

/** What is left of a script once its SQLCI commands have had their effect. */
export type Task = Exclude<Step, { kind: "obey" | "exit" }> & { piece: Piece };

/** An `SqlError`, and where in which script it came about. */
export class ScriptError extends Error {
  readonly piece: Piece;
  override readonly cause: SqlError;

  constructor(piece: Piece, cause: SqlError) {
    super(cause.message);
    this.piece = piece;
    this.cause = cause;
  }
}

/** Reads as far as it is asked to, so a script of any length takes little memory. */
export function* readScript(script: Script, session: Session = new Session()): Generator<Task> {
  yield* readSection(script, undefined, session, []);
}

export interface ScriptStatement {
  action: Action;
  text: string;
  /** Offset in the script. */
  start: number;
}

/** The SQL statements of a script that is at hand whole. Throws an `SqlError` with its offset. */
export function parseScript(script: string): ScriptStatement[] {
  try {
    return [...readScript({ name: "", read: () => [script] })].flatMap((task) => {
      if (task.kind === "dump") return [];
      const { text, piece } = task;
      return { action: task.kind === "sql" ? task.action : parseStatement(text).action, text, start: piece.start };
    });
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    throw Object.assign(error.cause, { offset: error.piece.start + (error.cause.offset ?? 0) });
  }
}

type Ending = "exit" | "end" | "no such section";

/** `open` are the scripts that led to this one. */
function* readSection(
  script: Script,
  section: string | undefined,
  session: Session,
  open: string[],
): Generator<Task, Ending> {
  let isInside = section === undefined;
  for (const piece of piecesOf(script)) {
    const heading = section && sectionOf(piece);
    if (heading && isInside) break;
    isInside ||= heading === section;
    if (!isInside) continue;
    let step: Step | undefined;
    try {
      step = session.read(piece);
    } catch (error) {
      throw error instanceof SqlError ? new ScriptError(piece, error) : error;
    }
    if (step?.kind === "exit") return "exit";
    if (step?.kind === "obey") {
      if ((yield* obey(script, piece, step, session, [...open, script.name])) === "exit") return "exit";
    } else if (step) yield Object.assign(step, { piece });
  }
  return isInside ? "end" : "no such section";
}

function* obey(
  from: Script,
  piece: Piece,
  { file, sections }: Extract<Step, { kind: "obey" }>,
  session: Session,
  open: string[],
): Generator<Task, Ending> {
  const refuse = (message: string): never => {
    throw new ScriptError(piece, new SqlError(Code.NOT_ALLOWED, message));
  };
  if (!from.find) refuse(`only atpc sql can OBEY a file; put the statements of ${file} here`);
  const script = from.find!(file) ?? refuse(`there is no file ${file} beside ${from.name}`);
  if (open.includes(script.name)) refuse(`${script.name} ends up obeying itself`);
  for (const section of sections.length > 0 ? sections : [undefined]) {
    const ending = yield* readSection(script, section, session, open);
    if (ending === "no such section") refuse(`${script.name} has no ?SECTION ${section}`);
    if (ending === "exit") return ending;
  }
  return "end";
}

function* piecesOf(script: Script): Generator<Piece> {
  const splitter = new Splitter(script.name);
  let unread = "";
  for (const text of script.read()) {
    unread += text;
    // An open piece is scanned anew each time, so one that never ends must not be given a little at a time.
    if (unread.length < splitter.held) continue;
    yield* splitter.read(unread, false);
    unread = "";
  }
  yield* splitter.read(unread, true);
}
