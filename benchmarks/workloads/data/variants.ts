let seed = 1;

/** The same numbers in every process. */
export function below(limit: number): number {
  seed = (seed * 48271) % 2147483647;
  return seed % limit;
}

export function pick(choices: readonly string[]): string {
  return choices[below(choices.length)];
}

/** Gives each of `count` variants in turn. By way of JSON, so that the strings are flat, as a database driver's are. */
export function inTurn<T>(count: number, make: (variant: number) => T): () => T {
  const variants: T[] = JSON.parse(JSON.stringify(Array.from({ length: count }, (_, n) => make(n))));
  let turn = 0;
  return () => variants[turn++ % count];
}

export const NAMES = ["Acme", "Smith & Sons", "Northwind", "Müller", "Globex", "Initech", "O'Brien", "Contoso"];
const KINDS = ["part", "tool", "spare", "kit"];
const THINGS = ["hex bolt", "washer", "drive belt", "bearing", '3" hinge', "gasket", "valve", "spring"];
const NOTES = ["in stock", "ships in two days", "sold in packs of ten", "order if < 20 left", "see the catalogue"];

export function makeTable(variant: number, length: number): object {
  const rows = Array.from({ length }, () => ({
    id: below(100_000),
    kind: pick(KINDS),
    name: `${pick(NAMES)} ${pick(THINGS)}`,
    note: pick(NOTES),
    stock: below(1000),
  }));
  return { title: `Parts & tools, page ${variant + 1}`, rows };
}

export function makePosts(count: number, sentences: readonly string[], each: number): object {
  const makePost = (): object => ({
    author: pick(NAMES),
    text: Array.from({ length: each }, () => pick(sentences)).join(" "),
  });
  return { posts: Array.from({ length: count }, makePost) };
}
