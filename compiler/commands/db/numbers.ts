import type { ExactType, FloatType } from "../../../runtime/families/sql/values/types.ts";
import type { LoadOptions } from "./options.ts";

const PLAIN = /^-?\d+(?:\.\d\d?)?$/;
const SIGNED = /^(?:\((.+)\)|([+-]?)\s?(.+?)(-?))$/;
/** One mark with three digits after it may as well part thousands. */
const EITHER_WAY = /^[1-9]\d{0,2}[.,]\d{3}$/;
const BY_MARK = {
  point: /^(\d*|[1-9]\d{0,2}(?:([,'’\s])\d{3})(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  comma: /^(\d*|[1-9]\d{0,2}(?:([.'’\s])\d{3})(?:\2\d{3})*)(?:,(\d*))?$/,
};

/** From a number as people write it to its plain form. */
export function numberReader(
  type: ExactType | FloatType,
  separator: string,
  mark: LoadOptions["decimal"],
): (text: string) => string {
  // Where commas part the cells, 1.234 is what it seems, in a column that has room for its decimals.
  const trustsPoint = separator === "," && (type.kind === "float" || type.isFree || type.scale >= 3);
  return (text) => {
    if (mark !== "comma" && PLAIN.test(text)) return text;
    const [, inParentheses, sign, body = inParentheses, trailing] =
      SIGNED.exec(text.replace(/^[\u2212\u2013]/, "-")) ?? [];
    const [, digits, exponent] = /^(.*?)(?:e([+-]?\d+))?$/i.exec(body) ?? [];
    if (!mark && !exponent && EITHER_WAY.test(digits) && !(trustsPoint && digits.includes(".")))
      throw new Error(
        "the mark could stand before decimals or thousands; say which is the decimal one, by --decimal point or --decimal comma",
      );
    const match = mark ? BY_MARK[mark].exec(digits) : (BY_MARK.point.exec(digits) ?? BY_MARK.comma.exec(digits));
    if (!match || !/\d/.test(digits) || (sign && trailing)) {
      const reason = /[\p{Sc}%]/u.test(text)
        ? "; save the column with no currency or percent sign"
        : mark
          ? ` with a decimal ${mark}`
          : "";
      throw new Error(`it is not a number${reason}`);
    }
    const [, whole, , decimals = ""] = match;
    if (type.kind === "exact" && Number(exponent) > decimals.length)
      throw new Error("the last digits are missing, as when a spreadsheet shortens a long number; save it in full");
    const isNegative = inParentheses !== undefined || sign === "-" || trailing === "-";
    return `${isNegative ? "-" : ""}${whole.replace(/\D/g, "") || 0}${decimals && `.${decimals}`}${exponent ? `e${exponent}` : ""}`;
  };
}
