import type { SiteContext } from "../../support/settings.ts";
import { byteIn, noByteError } from "./codec/code-page.ts";
import { Message, type Policy } from "./codec/message.ts";
import type { PathwayCall } from "./server-class.ts";

/** What a server may answer. The page is given only as much of it as its own buffer holds. */
const LONGEST_PATHSEND = 2 ** 21;

/** As `Policy.mend`: ATP went on in silence, we log it, and `strictData` makes it an error. */
export function mendData(site: SiteContext, path: string, fault: string, instead: string): void {
  if (site.settings.strictData) throw new TypeError(`${fault} (strictData)`);
  site.log(`${path}: ${fault}; ${instead}`);
}

/** A message on a server's side, in the format that the sending page uses. */
export function serverMessage({ sessions, isCobol, isIeee, codePage }: PathwayCall, received?: Uint8Array): Message {
  const policy: Policy = {
    mend: (fault, instead) => mendData(sessions.site, sessions.path, fault, instead),
    byteOf(character, { name }) {
      const byte = byteIn(codePage, character);
      if (byte < 0) throw noByteError(character, `the server's code page, so ${name} cannot hold it`);
      return byte;
    },
  };
  return Object.assign(new Message(policy, isCobol, received), { isIeee, codePage, longest: LONGEST_PATHSEND });
}

/** The first two bytes, by which servers tell one kind of message from another. */
export function codeOf(bytes: Uint8Array): number {
  return ((bytes[0] << 24) >> 16) | bytes[1];
}
