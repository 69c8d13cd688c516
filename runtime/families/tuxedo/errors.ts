/** What a page reads as `error` and `error_text`. */
export interface TuxedoError {
  error: number;
  text: string;
}

/** `Ferror`, from the methods that handle data. */
const FML_ERRORS = {
  FNOSPACE: [3, "the buffer is full"],
  FNOTPRES: [4, "the field is not present"],
  FBADFLD: [5, "unknown field"],
  FTYPERR: [6, "the value does not suit the field's type"],
  FBADNAME: [8, "unknown field name"],
  FFTOPEN: [11, "the field table cannot be opened"],
  FFTSYNTAX: [12, "the field table is malformed"],
  FEINVAL: [13, "invalid argument"],
  FBADVIEW: [15, "no such view"],
  FEBADOP: [20, "the operation does not suit the field's type"],
} as const;

/** `tperrno`, from `tpcall`. */
const CALL_ERRORS = {
  TPEABORT: [1, "the transaction was rolled back"],
  TPEBADDESC: [2, "bad call descriptor"],
  TPEBLOCK: [3, "the call would block"],
  TPEINVAL: [4, "invalid argument"],
  TPELIMIT: [5, "a limit was reached"],
  TPENOENT: [6, "no such service"],
  TPEOS: [7, "operating system error"],
  TPEPERM: [8, "not permitted"],
  TPEPROTO: [9, "protocol error"],
  TPESVCERR: [10, "the service broke"],
  TPESVCFAIL: [11, "the service reported a failure"],
  TPESYSTEM: [12, "system error"],
  TPETIME: [13, "timed out"],
  TPETRAN: [14, "transaction error"],
  TPGOTSIG: [15, "interrupted by a signal"],
  TPERMERR: [16, "resource manager error"],
  TPEITYPE: [17, "the service does not take this type of buffer"],
  TPEOTYPE: [18, "the reply is of a type that is not known"],
  TPERELEASE: [19, "the releases do not match"],
  TPEHAZARD: [20, "the commit may be partial"],
  TPEHEURISTIC: [21, "the commit is partial"],
  TPEEVENT: [22, "an event occurred"],
  TPEMATCH: [23, "the name is in use"],
  TPEDIAGNOSTIC: [24, "queue diagnostic"],
  TPEMIB: [25, "administration error"],
} as const;

export type FmlErrorName = keyof typeof FML_ERRORS;
export type CallErrorName = keyof typeof CALL_ERRORS;

export function fmlError(name: FmlErrorName, detail?: string): TuxedoError {
  return { error: FML_ERRORS[name][0], text: `${name} - ${detail ?? FML_ERRORS[name][1]}` };
}

export function callError(name: CallErrorName, detail?: string): TuxedoError {
  return { error: CALL_ERRORS[name][0], text: `${name} - ${detail ?? CALL_ERRORS[name][1]}` };
}

export function callErrorNumbered(tperrno: number): CallErrorName {
  return (Object.keys(CALL_ERRORS) as CallErrorName[]).find((name) => CALL_ERRORS[name][0] === tperrno) ?? "TPESYSTEM";
}

export function isError(result: unknown): result is TuxedoError {
  return typeof result === "object" && result !== null && "error" in result;
}
