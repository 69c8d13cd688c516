import { formatDecimal } from "../../values/decimal.ts";
import { showAlike } from "../../values/show.ts";
import type { Codec } from "../engine.ts";

export const sqliteCodec: Codec = {
  bind: (value) => value,
  show(type) {
    if (type.kind !== "exact") return showAlike(type);
    const { scale } = type;
    return scale === 0 ? String : (cell) => formatDecimal(`${cell}`, scale);
  },
};
