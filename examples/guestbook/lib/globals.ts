// Every export is a global of every page. The book is kept in memory, so a restart clears it.

export interface Entry {
  name: string;
  city: string;
  message: string;
  /** As YYYY-MM-DD. */
  date: string;
}

const MOST_ENTRIES = 100;

const book: Entry[] = [
  { name: "Mei", city: "Singapore", message: "Same pages, same <SERVER> tags, a new machine.", date: "2002-02-18" },
  { name: "Jürgen", city: "Köln", message: "Läuft & läuft & läuft.", date: "2000-10-09" },
  { name: "Pat O'Neil", city: "Cupertino", message: "First!", date: "1998-10-01" },
];

/** The latest first. */
export function listEntries(): Entry[] {
  return [...book];
}

export function addEntry(name: string, city: string, message: string): void {
  book.unshift({ name, city, message, date: new Date().toISOString().slice(0, 10) });
  book.splice(MOST_ENTRIES);
}

/** A page calls this as if it blocked; the compiler adds the `await`. */
export async function sha256(bytes: Uint8Array): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", new Uint8Array(bytes)));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
