// LightWave's JSON. Numbers stay decimal text in both directions, since a 64-bit field has more digits than a double.

class JsonNumber {
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  toString(): string {
    return this.#text;
  }
}

export function jsonNumber(text: string): unknown {
  return Number.isFinite(Number(text)) ? new JsonNumber(text) : text;
}

/** `shelf_no` or `SHELF-NO` as `shelfNo`. A name that is in camel case already stays. */
export function jsonName(name: string): string {
  const lower = /[a-z]/.test(name) ? name : name.toLowerCase();
  return lower.replace(/(?<=[^_-])[_-]+(.?)/g, (_, letter: string) => letter.toUpperCase());
}

export function isScalar(value: unknown): boolean {
  return typeof value === "string" || typeof value === "boolean" || value instanceof JsonNumber;
}

export function writeJson(value: unknown): string {
  if (value instanceof JsonNumber) return String(value);
  if (Array.isArray(value)) return `[${value.map(writeJson).join()}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}:${writeJson(member)}`);
  return `{${members.join()}}`;
}

export function readJson(text: string): unknown {
  if (text.trim() === "") return undefined;
  // Parsed as it is first, so that the pattern below only ever meets valid JSON.
  JSON.parse(text);
  return JSON.parse(
    text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi, (token) => (token[0] === '"' ? token : `"${token}"`)),
  );
}
