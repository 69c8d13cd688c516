import type { Page } from "../../page/page.ts";
import { type Service, type Session, Sessions } from "../../page/service.ts";
import { oneLine } from "../../support/log.ts";
import type { Fault } from "./protocol.ts";

/** How such a line of the log reads, for `atpc dev`: the position, then the message. */
export const UNREAD_LINE = /^(.*?): (SQLCODE -\d+ was never read: .*)$/;

/** A loop may fail on every turn, and each stack takes time to capture. */
const MOST_KEPT = 20;
const LONGEST_QUOTE = 60;

/** It does no I/O, so it lives beside the page in both modes. It is a session in order to hear of the page's end. */
const service: Service<UnreadFaults> = { name: "unread SQL faults", open: (sessions) => new UnreadFaults(sessions) };

export function unreadFaultsOf(page: Page): UnreadFaults {
  return (page.sessions ??= new Sessions(page.site, page.incoming.scriptName)).of(service);
}

/** The errors that a page has not looked at. Those left at its end are logged, since to the visitor they were "no rows". */
export class UnreadFaults implements Session {
  readonly #sessions: Sessions;
  readonly #unread = new Map<Fault, { text: string; trace: Error }>();

  constructor(sessions: Sessions) {
    this.#sessions = sessions;
  }

  add(fault: Fault, text: string): void {
    if (this.#unread.size < MOST_KEPT) this.#unread.set(fault, { text, trace: new Error() });
  }

  markRead(fault: Fault): void {
    this.#unread.delete(fault);
  }

  end(): void {
    const { site, path } = this.#sessions;
    const lines = [...this.#unread].map(([{ sqlcode, message }, { text, trace }]) => {
      const line = `${site.locate(trace) ?? path.slice(1)}: SQLCODE ${sqlcode} was never read: ${message} (${beginningOf(text)})`;
      return oneLine(line).replace(/ +/g, " ");
    });
    for (const line of new Set(lines)) site.log(line);
  }
}

/** Enough to tell which statement a helper ran. It stops at the first literal, which may be a secret. */
function beginningOf(text: string): string {
  const beginning = text.slice(0, LONGEST_QUOTE).split(/["']|\b\d/)[0];
  return beginning === text ? text.trim() : `${beginning.trim()} ...`;
}
