/** What a float is good for. */
const FLOAT_DIGITS = 15;
/** A difference has the noise of what it was taken from, which shows within its own 15 digits. */
const SPARE_DECIMALS = 6;
/** In characters. */
const SHORTEST_NOISE = 12;

/**
 * For a place that drops all but `decimals`: 100.1 - 100 is 0.09999999999999432 in JavaScript, and the page means 0.10.
 * Old pages pass such a number through `toString`, so that very text counts too. Any other text is exact, and stays.
 */
export function withoutFloatNoise(given: string | number, decimals: number): string {
  const [text, value] = [String(given), Number(given)];
  if (text.length < SHORTEST_NOISE || String(value) !== text) return text;
  const spare = Math.min(SPARE_DECIMALS, FLOAT_DIGITS - 1 - Math.floor(Math.log10(Math.abs(value))) - decimals);
  // A long number given as text, such as 999999999999.9999, is likelier to be meant than to be noise.
  return spare >= (typeof given === "number" ? 1 : 4) ? value.toFixed(decimals + spare) : text;
}
