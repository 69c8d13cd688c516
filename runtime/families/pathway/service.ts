import { type Awaitable, after } from "../../support/awaitable.ts";
import { isInDoubt, loopbackServer } from "../servers/index.ts";
import type { Service, Session, Sessions } from "../../page/service.ts";
import { TransactionError, type TransactionId, transactionService } from "../transaction/index.ts";
import { byteIn, type CodePage, noByteError } from "./codec/code-page.ts";
import { LONGEST_MESSAGE } from "./codec/message.ts";
import * as errors from "./errors.ts";
import { type Format, pathmonKey, type PathwayOutcome, type PathwaySupply, type ServerClass } from "./server-class.ts";

export interface Send extends Format {
  pathmon: string;
  serverClass: string;
  request: Uint8Array;
  /** As `Message.characters`. */
  characters: Map<number, number> | undefined;
  /** In hundredths of a second. */
  timeout: number;
  transaction: TransactionId | undefined;
}

export interface Sent {
  error: number;
  detail: number;
  reply?: Uint8Array;
  codePage?: CodePage;
}

const DEFAULT_PATHMON = "=TANDEM_PATHMON_NAME";
const LOOPBACK: ServerClass = { open: () => loopbackServer };

export const pathwayService: Service<PathwaySession> = {
  name: "pathway",
  open: (sessions) => new PathwaySession(sessions),
};

/** The sends of one request. */
export class PathwaySession implements Session {
  readonly #sessions: Sessions;
  readonly #pathmons: PathwaySupply["pathmons"];

  constructor(sessions: Sessions) {
    this.#sessions = sessions;
    this.#pathmons = (sessions.site.supplies.pathway as PathwaySupply).pathmons;
  }

  /** A byte for a character beyond Latin-1, from the first code page of the site that has one; else -1. */
  byteOf(character: number): number {
    const classes = Object.values(this.#pathmons).flatMap((pathmon) => Object.values(pathmon));
    return classes.map(({ codePage }) => byteIn(codePage, character)).find((byte) => byte >= 0) ?? -1;
  }

  send(send: Send): Awaitable<Sent> {
    const { request, transaction, isCobol, isIeee } = send;
    const sessions = this.#sessions;
    if (!(send.timeout > 0 || send.timeout === -1)) return refusal(errors.INVALID_TIMEOUT);
    const found = this.#find(send);
    if (!("key" in found)) {
      const advice = 'see "defines" and "pathway" in atp.config.json';
      this.#log(send, `${errors.errorText(...found)}; ${advice}`);
      return refusal(found);
    }
    const { key, serverClass } = found;
    const { codePage } = serverClass;
    if (transaction !== undefined && serverClass.tmf === false) return refusal(errors.TMF_VIOLATION);
    for (const [at, character] of send.characters ?? []) {
      if (at >= request.length) continue;
      const byte = byteIn(codePage, character);
      if (byte < 0) throw noByteError(character, `the code page of ${send.serverClass || send.pathmon}`);
      request[at] = byte;
    }
    const patience = send.timeout === -1 ? Infinity : send.timeout * 10;
    const timeout = Math.min(patience, (serverClass.timeout ?? Infinity) * 1000);
    try {
      if (transaction !== undefined) sessions.of(transactionService).check(transaction);
      const server = sessions.site.shared(`pathway ${key}`, () => serverClass.open(sessions.site));
      const outcome = server.send({ request, timeout, sessions, transaction, isCobol, isIeee, codePage });
      return after(outcome, (ended) => this.#conclude(send, ended, codePage, timeout < patience));
    } catch (error) {
      if (error instanceof TransactionError) return refusal([errors.SEND_ABORTED, error.code]);
      throw error;
    }
  }

  end(): void {}

  #find(send: Send): { key: string; serverClass: ServerClass } | errors.PathsendError {
    const written = pathmonKey(send.pathmon) || DEFAULT_PATHMON;
    if (written === "=LOOPBACK") return { key: written, serverClass: LOOPBACK };
    const name = send.serverClass.trimEnd().toUpperCase();
    if (!/^[=$%\\]\S+$/.test(written)) return errors.INVALID_PATHMON_NAME;
    if (!/^\S+$/.test(name)) return errors.INVALID_CLASS_NAME;
    const defined = this.#sessions.site.settings.defines[written.toLowerCase()];
    const pathmon = [written, pathmonKey(defined ?? "")].find((each) => Object.hasOwn(this.#pathmons, each));
    // The web server's own PATHMON is always there, if only with no classes.
    if (pathmon === undefined) return written === DEFAULT_PATHMON ? errors.UNKNOWN_CLASS : errors.NO_PATHMON;
    const classes = this.#pathmons[pathmon];
    const listed = Object.hasOwn(classes, name) ? name : "*";
    return classes[listed] ? { key: `${pathmon} ${listed}`, serverClass: classes[listed] } : errors.UNKNOWN_CLASS;
  }

  #conclude(send: Send, outcome: PathwayOutcome, codePage: CodePage, isClassTimeout: boolean): Sent {
    if (!outcome.failure) {
      const { reply } = outcome;
      if (reply.length <= LONGEST_MESSAGE) return { error: 0, detail: 0, reply, codePage };
      this.#log(send, `its reply of ${reply.length} bytes is cut to ${LONGEST_MESSAGE}`);
      return { error: 0, detail: 0, reply: reply.slice(0, LONGEST_MESSAGE), codePage };
    }
    this.#log(send, outcome.reason);
    if (send.transaction !== undefined && isInDoubt(outcome)) {
      this.#sessions.of(transactionService).doom(send.transaction, `the send to ${send.serverClass} failed`);
    }
    if (outcome.failure === "timeout" && isClassTimeout) return refusal(errors.CLASS_TIMED_OUT);
    return refusal(outcome.error ?? errors.ERROR_OF_FAILURE[outcome.failure]);
  }

  #log({ pathmon, serverClass }: Send, line: string): void {
    const { site, path } = this.#sessions;
    site.log(`${path}: send(${JSON.stringify(pathmon)}, ${JSON.stringify(serverClass)}): ${line}`);
  }
}

function refusal([error, detail]: errors.PathsendError): Sent {
  return { error, detail };
}
