/** An uploaded file, as it came in a multipart form. */
export interface Upload {
  filename: string;
  type: string;
  bytes: Uint8Array;
}

/** A request that has been routed to a page. Plain data: interpreted mode sends it to another thread. */
export interface Incoming {
  method: string;
  /** The page's path as the browser sees it. */
  scriptName: string;
  pathInfo: string;
  /** Undecoded, without the `?`. */
  query: string;
  /** Names and values in turn, as sent. */
  headers: readonly string[];
  body: Uint8Array;
  /** Form fields that are decoded already, such as those of a multipart body. */
  fields?: readonly (readonly [name: string, value: string | Upload])[];
  /** The site's old encoding, for a form that names none and is not UTF-8. */
  encoding?: string;
  /** CGI variables that only the host knows: `REMOTE_ADDR`, `HTTPS`, `REMOTE_USER` and the like. */
  variables: Readonly<Record<string, string>>;
}
