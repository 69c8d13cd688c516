// PBKDF2 is the one slow hash in Web Crypto, which every host has.

/** The most that Cloudflare's network accepts, though workerd alone takes more. */
export const WORKERS_MOST_ITERATIONS = 100_000;

/** Dots and base64url, so that a hash needs no quoting in a shell, JSON or YAML. */
const HASH = /^pbkdf2-sha256\.([1-9]\d{2,6})\.([\w-]{22})\.[\w-]{43}$/;

/**
 * A salted hash, for `users` in `paths`.
 * @example const hash = await hashPassword("correct horse");
 */
export function hashPassword(password: string, iterations: number = WORKERS_MOST_ITERATIONS): Promise<string> {
  if (!Number.isInteger(iterations) || iterations < 1000 || iterations > 9_999_999) {
    return Promise.reject(new RangeError("the iterations must be a whole number from 1000 to 9999999"));
  }
  return derive(password, iterations, toBase64Url(crypto.getRandomValues(new Uint8Array(16))));
}

/** Undefined if the text is no hash. */
export function iterationsOf(hash: string): number | undefined {
  return Number(HASH.exec(hash)?.[1]) || undefined;
}

export async function isPassword(password: string, hash: string): Promise<boolean> {
  const [, iterations, salt] = HASH.exec(hash)!;
  return isSame(await derive(password, Number(iterations), salt), hash);
}

/** Takes as long wherever the first difference is. */
export function isSame(given: string, known: string): boolean {
  let difference = given.length ^ known.length;
  for (let i = 0; i < given.length; i++) difference |= given.charCodeAt(i) ^ known.charCodeAt(i % known.length);
  return difference === 0;
}

async function derive(password: string, iterations: number, salt: string): Promise<string> {
  const encoder = new TextEncoder();
  const key = await crypto.subtle.importKey("raw", encoder.encode(password.normalize()), "PBKDF2", false, [
    "deriveBits",
  ]);
  const method = { name: "PBKDF2", hash: "SHA-256", salt: encoder.encode(salt), iterations };
  const bits = await crypto.subtle.deriveBits(method, key, 256);
  return `pbkdf2-sha256.${iterations}.${salt}.${toBase64Url(new Uint8Array(bits))}`;
}

function toBase64Url(bytes: Uint8Array): string {
  return btoa(String.fromCharCode(...bytes))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
}
