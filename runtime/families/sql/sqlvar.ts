import { ATPException } from "../../support/errors.ts";
import type { Page } from "../../page/page.ts";
import { DESCRIPTION, SQL } from "./sql.ts";
import type { Variable } from "./values/sqlda.ts";

/**
 * `atp.sqlvar`: the type of a statement's result column (`flag` 0) or input variable (`flag` 1).
 * @example var decimals = new atp.sqlvar(query, 1, 0).numeric_scale;
 */
export class SqlVariable {
  readonly #variable: Variable;

  constructor(_page: Page, sql?: unknown, index?: unknown, flag?: unknown) {
    if (!(sql instanceof SQL)) throw new ATPException("atp.sqlvar takes an atp.SQL first");
    if (Number(flag) !== 0 && Number(flag) !== 1)
      throw new ATPException("the flag of atp.sqlvar is 0 for a column or 1 for a variable");
    const what = Number(flag) === 0 ? "columns" : "variables";
    const all = sql[DESCRIPTION][what];
    this.#variable = all[Number(index)];
    if (!this.#variable)
      throw new ATPException(`the statement has ${all.length} ${what}, and none has the index ${String(index)}`);
  }

  get data_type_code(): number {
    return this.#variable.code;
  }

  /** Bytes of storage. */
  get length(): number {
    return this.#variable.length;
  }

  get numeric_scale(): number {
    return this.#variable.scale;
  }

  get numeric_precision(): number {
    return this.#variable.precision;
  }

  get date_time_interval_range(): number {
    return this.#variable.range;
  }

  get date_time_interval_leading_precision(): number {
    return this.#variable.leading;
  }

  get date_time_interval_fraction_precision(): number {
    return this.#variable.fraction;
  }

  get character_set_id(): number {
    return this.#variable.charset;
  }

  get null_permitted(): boolean {
    return this.#variable.isNullable;
  }

  get [Symbol.toStringTag](): string {
    return "sqlvar";
  }
}
