// Written by atpc from the DDL source beside it, whenever that changes.

export interface Layouts {
  shipping: number;
  order_request: {
    request_code: number;
    customer: {
      name: string;
      postcode: string;
    };
    shipping: number;
    is_gift: number;
    line_count: number;
    order_line: {
      sku: string;
      quantity: number;
    }[];
  };
  order_reply: {
    reply_code: number;
    deliver_to: string;
    shipping: number;
    total: Decimal;
    line_count: number;
    priced_line: {
      description: string;
      amount: Decimal;
    }[];
  };
  error_reply: {
    reply_code: number;
    reason: string;
  };
}

/** An exact number as text, such as "-12.50": one with decimals, or with more digits than a number holds. */
export type Decimal = `${number}`;

/** What a reply may be given for a value of type T. A field that is left out gets its VALUE, or blanks or zero. */
export type Given<T> = T extends number | Decimal
  ? number | bigint | string | null
  : T extends (infer Item)[]
    ? readonly Given<Item>[]
    : T extends object
      ? { [Name in keyof T]?: Given<T[Name]> }
      : T | null;

export interface Message {
  /** The first two bytes of the request, as a signed number. */
  code: number;
  bytes: Uint8Array;
  read<Name extends keyof Layouts>(this: void, layout: Name): Layouts[Name];
  reply<Name extends keyof Layouts>(this: void, layout: Name, values?: Given<Layouts[Name]>): Uint8Array;
  sql: Sql;
  hasTransaction: boolean;
  /** Aborts when the page has stopped waiting. */
  signal: AbortSignal;
  env: Readonly<Record<string, unknown>>;
}

export interface Sql {
  /** Runs one SQL/MP statement, in the page's transaction if it sent one. A fault is thrown, with its `sqlcode`. */
  run(
    text: string,
    ...values: (string | number | bigint | null)[]
  ): Promise<{ rows: (string | null)[][]; count: number }>;
}

export type Server = (message: Message) => Uint8Array | Promise<Uint8Array>;
