const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;

/** Works on the amount's decimal text, so that no cent is lost to binary fractions. What is no number gives `NaN`. */
export function formatMoney(amount: unknown): string {
  const number = typeof amount === "string" && amount.length < 15 && amount !== "" ? Number(amount) : amount;
  const whole = typeof number === "number" ? Math.round(number * 100) : NaN;
  // An amount that is whole cents already needs no rounding, and so none of the care below.
  return whole / 100 === number && Math.abs(whole) < 1e14 ? formatCents(whole) : formatDecimal(amount);
}

function formatCents(cents: number): string {
  const size = Math.abs(cents);
  let units = Math.floor(size / 100);
  let text = (size % 100 < 10 ? ".0" : ".") + (size % 100);
  for (; units >= 1000; units = Math.floor(units / 1000)) {
    const group = units % 1000;
    text = (group < 10 ? ",00" : group < 100 ? ",0" : ",") + group + text;
  }
  return (cents < 0 ? "-" : "") + units + text;
}

function formatDecimal(amount: unknown): string {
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
