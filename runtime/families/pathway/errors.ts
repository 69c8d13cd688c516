import type { Failure } from "../servers/index.ts";

/** A Pathsend error, and the file-system error that goes with it. */
export type PathsendError = readonly [error: number, detail: number];

export const INVALID_CLASS_NAME: PathsendError = [900, 2];
export const INVALID_PATHMON_NAME: PathsendError = [901, 2];
export const NO_PATHMON: PathsendError = [902, 14];
export const CLASS_TIMED_OUT: PathsendError = [904, 40];
export const UNKNOWN_CLASS: PathsendError = [914, 0];
export const TMF_VIOLATION: PathsendError = [917, 0];
export const INVALID_TIMEOUT: PathsendError = [919, 2];
/** Its detail is the transaction's error. */
export const SEND_ABORTED = 918;

export const ERROR_OF_FAILURE: Readonly<Record<Failure["failure"], PathsendError>> = {
  start: [916, 0],
  busy: [918, 40],
  timeout: [918, 40],
  broken: [904, 201],
};

const TEXTS: Readonly<Record<number, string>> = {
  900: "The server class name is not valid",
  901: "The PATHMON name is not valid",
  902: "PATHMON cannot be reached",
  903: "PATHMON's answer was not understood",
  904: "The link to the server failed",
  905: "No link to the server class is available",
  911: "The message length is not valid",
  913: "The server class is frozen",
  914: "The server class is unknown",
  915: "PATHMON is shutting down",
  916: "The server could not be started",
  917: "The server class does not take transactions",
  918: "The send was aborted",
  919: "The timeout is not valid",
};

const DETAILS: Readonly<Record<number, string>> = {
  14: "no such process",
  40: "timed out",
  48: "security violation",
  78: "the transaction has ended",
  97: "the transaction is aborted",
  201: "the path to the server is down",
};

export function errorText(error: number, detail: number): string {
  if (error === 0) return "";
  return (TEXTS[error] ?? `Pathsend error ${error}`) + (DETAILS[detail] ? `: ${DETAILS[detail]}` : "");
}
