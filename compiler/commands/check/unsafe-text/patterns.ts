// What a regular expression tells of the text that it is used on.

const ATOM = /\[(?:\\.|[^\]])*\]|\\(?:x..|u....|.)|\(\?(?:<\w+>|<?.)|\{[\d,]+\}|./gs;

/** Whether no match can hold the character. */
export function neverMatches({ source }: RegExp, character: string): boolean {
  return source
    .match(ATOM)!
    .every((atom) => /^([()|^$*+?{]|\\[bB1-9])/.test(atom) || !new RegExp(atom).test(character));
}

/** Whether a match is always the whole text. */
export function isAnchored({ source, multiline }: RegExp): boolean {
  let depth = 0;
  const branches: string[][] = [[]];
  for (const atom of source.match(ATOM)!) {
    depth += atom.startsWith("(") ? 1 : atom === ")" ? -1 : 0;
    if (atom === "|" && depth === 0) branches.push([]);
    else branches.at(-1)!.push(atom);
  }
  return !multiline && branches.every((atoms) => atoms[0] === "^" && atoms.at(-1) === "$");
}

/** Whether it finds the character wherever that stands. */
export function alwaysFinds({ source, flags }: RegExp, character: string): boolean {
  const everywhere = new RegExp(source, flags.includes("g") ? flags : `${flags}g`);
  return !`a${character}b ${character}1`.replace(everywhere, "").includes(character);
}
