/** Where a lexer of the browser's script or style stands. Enough to tell strings from code, and no more. */
export interface ClientState {
  /** A quote, `/` in a pattern, `[` in its class, `//` or `/*` in a comment, or empty in code. */
  inside: string;
  /** Whether a `/` here would divide. */
  isAfterValue: boolean;
  isAfterBackslash: boolean;
  /** What the code so far calls for: a name or the rest of one, a statement, or neither. */
  expects: "namePart" | "name" | "statement" | "";
  /** Braces open in each `${` of a template literal. */
  holes: readonly number[];
}

export const CLIENT_START: ClientState = {
  inside: "",
  isAfterValue: false,
  isAfterBackslash: false,
  expects: "statement",
  holes: [],
};

const BEFORE_PATTERN = /^(return|typeof|case|in|of|do|else|void|delete|throw|new|instanceof)$/;

export function advanceClient(state: ClientState, text: string, language: "script" | "style"): ClientState {
  let { inside, isAfterValue, isAfterBackslash, expects } = state;
  const holes = [...state.holes];
  const isScript = language === "script";
  const word = /[\w$]+|\+\+|--/y;
  for (let i = 0; i < text.length; i++) {
    const c = text[i];
    const pair = c + text[i + 1];
    const isLineEnd = c === "\n" || c === "\r";
    if (expects === "namePart" || (inside !== "" && inside[0] !== "/")) expects = "";
    if (isAfterBackslash) {
      isAfterBackslash = false;
      if (pair === "\r\n") i++;
    } else if (inside === "/*") {
      if (pair === "*/") [inside, i] = ["", i + 1];
    } else if (inside === "//") {
      if (isLineEnd) inside = "";
    } else if (inside !== "") {
      if (c === "\\") isAfterBackslash = true;
      else if (inside === "`" && pair === "${") {
        holes.push(0);
        [inside, isAfterValue, i] = ["", false, i + 1];
      } else if (inside === "[" && c === "]") inside = "/";
      else if (inside === "/" && c === "[") inside = "[";
      else if ((c === inside && c !== "[") || (isLineEnd && inside !== "`")) [inside, isAfterValue] = ["", true];
    } else if (pair === "/*") [inside, i] = ["/*", i + 1];
    else if (c === '"' || c === "'") inside = c;
    else if (!isScript || /\s/.test(c)) continue;
    else if (pair === "//" || text.startsWith("<!--", i)) inside = "//";
    else if (c === "`" || (c === "/" && !isAfterValue)) inside = c;
    else if (c === "}" && holes.at(-1) === 0) {
      holes.pop();
      inside = "`";
    } else {
      if (holes.length > 0 && (c === "{" || c === "}")) holes[holes.length - 1] += c === "{" ? 1 : -1;
      word.lastIndex = i;
      const token = word.exec(text)?.[0];
      isAfterValue = token ? !BEFORE_PATTERN.test(token) : c === ")" || c === "]";
      expects = expectedAfter(token ?? c, text[i + (token ?? c).length]);
      i += (token ?? c).length - 1;
    }
  }
  return { inside, isAfterValue, isAfterBackslash, expects, holes };
}

function expectedAfter(token: string, next: string | undefined): ClientState["expects"] {
  if (token === "." || (next !== undefined && (token === "var" || token === "function"))) return "name";
  if (token === ";" || token === "}") return "statement";
  return /^[\w$]/.test(token) ? "namePart" : "";
}
