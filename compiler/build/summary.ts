export interface SizedFile {
  /** From the site's root. */
  name: string;
  bytes: number;
}

export interface BuildSummary {
  /** Each with the size of its script. */
  pages: SizedFile[];
  staticFiles: SizedFile[];
  /** The scripts that are no page: the runtime, drivers and the site's modules. */
  sharedBytes: number;
}

export interface Progress {
  stage: "compiling" | "bundling" | "writing";
  /** Pages compiled so far. */
  done: number;
  total: number;
}
