/** The flags of `atpc db load`. */
export interface LoadOptions {
  replace?: boolean;
  encoding?: string;
  dates?: "dmy" | "mdy";
  decimal?: "point" | "comma";
  null?: string;
  separator?: string;
  columns?: string;
  ignore?: string;
  spreadsheet?: boolean;
  ddl?: string;
  record?: string;
  ieee?: boolean;
}
