const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;

/** Works on the amount's decimal text, so that no cent is lost to binary fractions. What is no number gives `NaN`. */
export function formatMoney(amount: unknown): string {
  const parts = DECIMAL.exec(String(amount).trim()) ?? DECIMAL.exec(String(Number(amount)));
  if (!parts) return String(Number(amount));
  const [, sign, whole, fraction = "", exponent = "0"] = parts;
  const millDigits = whole.length + Number(exponent) + 3;
  const mills = millDigits > 0 ? (whole + fraction).padEnd(millDigits, "0").slice(0, millDigits) : "0";
  const cents = (BigInt(mills) + 5n) / 10n;
  const digits = String(cents).padStart(3, "0");
  const grouped = digits.slice(0, -2).replace(/\B(?=(\d{3})+$)/g, ",");
  return `${sign === "-" && cents > 0n ? "-" : ""}${grouped}.${digits.slice(-2)}`;
}
