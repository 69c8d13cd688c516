export type Coding = "br" | "gzip";

/** Ends the name of a static file's compressed copy. */
export const CODING_SUFFIXES: Readonly<Record<Coding, string>> = { br: ".br", gzip: ".gz" };

const COMPRESSIBLE = /^(text\/|font\/[ot]tf|image\/(bmp|x-icon)|application\/wasm|[^;]*(xml|json|script|csv)(;|$))/i;

export function isCompressible(type: string): boolean {
  return COMPRESSIBLE.test(type);
}

/** The one that `Accept-Encoding` gives most weight; of equals, the first that is offered. */
export function chooseCoding(accepted: string | null | undefined, offered: readonly Coding[]): Coding | undefined {
  if (!accepted) return undefined;
  const weights = new Map<string, number>();
  for (const item of accepted.toLowerCase().split(","))
    weights.set(item.split(";")[0].trim(), Number(/q=([\d.]+)/.exec(item)?.[1] ?? 1));
  const weightOf = (coding: string): number => weights.get(coding) ?? weights.get("*") ?? 0;
  const [best] = offered.toSorted((a, b) => weightOf(b) - weightOf(a));
  return best && weightOf(best) > 0 && weightOf(best) >= (weights.get("identity") ?? 0) ? best : undefined;
}
