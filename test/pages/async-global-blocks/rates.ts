export async function rate(currency: string): Promise<number> {
  return currency === "EUR" ? 1.25 : 1;
}
