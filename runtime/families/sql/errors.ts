/** SQLCODEs. docs/reference/differences.md says which are SQL/MP's and which are our choice. */
export const Code = {
  NO_ROWS: 100,
  UNKNOWN_DEFINE: -200,
  MALFORMED_DEFINE: -205,
  SYNTAX: -3015,
  NAME_TOO_LONG: -3027,
  READ_ONLY_VIEW: -4039,
  KEY_UPDATE: -4052,
  UNKNOWN_TABLE: -4059,
  UNKNOWN_COLUMN: -4060,
  AMBIGUOUS: -4061,
  TYPE_MISMATCH: -4062,
  INVALID: -4063,
  ALREADY_EXISTS: -4064,
  NOT_ALLOWED: -4065,
  NO_ACCESS: -8200,
  OTHER_TRANSACTION: -8206,
  SEVERAL_ROWS: -8222,
  CURSOR_STATE: -8225,
  DUPLICATE_KEY: -8227,
  CONSTRAINT: -8233,
  FILE_SYSTEM: -8300,
  STRING_TOO_LONG: -8402,
  DIVISION_BY_ZERO: -8408,
  OVERFLOW: -8411,
  BAD_ARGUMENT: -8412,
  NOT_A_NUMBER: -8413,
  NOT_NULL: -8424,
  INVALID_DATETIME: -8425,
  MALFORMED_DATETIME: -8426,
} as const;

/** Guardian file-system errors. */
export const FileCode = {
  EXISTS: 10,
  NOT_FOUND: 11,
  TIMED_OUT: 40,
  DISK_FULL: 43,
  DENIED: 48,
  DAMAGED: 59,
  LOCKED: 73,
  UNREACHABLE: 201,
} as const;

const USUAL_FILE_CODES: Record<number, number> = {
  [Code.DUPLICATE_KEY]: FileCode.EXISTS,
  [Code.ALREADY_EXISTS]: FileCode.EXISTS,
  [Code.UNKNOWN_TABLE]: FileCode.NOT_FOUND,
};

/** A fault that a page reads from `sqlcode`. */
export class SqlError extends Error {
  override name = "SqlError";
  readonly sqlcode: number;
  readonly fileError: number;
  /** For a syntax error: where, in UTF-16 units of the text. */
  offset: number | undefined = undefined;

  constructor(sqlcode: number, message: string, fileError: number = USUAL_FILE_CODES[sqlcode] ?? 0) {
    super(message);
    this.sqlcode = sqlcode;
    this.fileError = fileError;
  }
}

export function fail(sqlcode: number, message: string, fileError?: number): never {
  throw new SqlError(sqlcode, message, fileError);
}

export const overflow = (): SqlError => new SqlError(Code.OVERFLOW, "a number is too large for its type");

/** `seconds` is how long the statement was willing to wait. */
export function lockError(seconds: number): SqlError {
  return seconds === 0
    ? new SqlError(Code.FILE_SYSTEM, "another transaction holds a lock", FileCode.LOCKED)
    : new SqlError(Code.FILE_SYSTEM, `another transaction held a lock for more than ${seconds} s`, FileCode.TIMED_OUT);
}
