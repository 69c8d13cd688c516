/** The characters of bytes 128 to 255, U+FFFD where there is none; undefined for Latin-1. The rest are ASCII. */
export type CodePage = string | undefined;

/** The byte of a character beyond ASCII, or -1. */
export function byteIn(codePage: CodePage, character: number): number {
  if (codePage === undefined) return character <= 0xff ? character : -1;
  const index = character === 0xfffd ? -1 : codePage.indexOf(String.fromCharCode(character));
  return index < 0 ? -1 : 0x80 + index;
}

export function noByteError(character: number, where: string): RangeError {
  const number = character.toString(16).toUpperCase().padStart(4, "0");
  return new RangeError(`the character U+${number} has no byte in ${where}`);
}
