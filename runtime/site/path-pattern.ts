/**
 * Whether a key of `paths` covers a decoded path: the path fits it, or lies beneath one that does.
 * Letter case, doubled slashes and the way that accents are encoded make no difference.
 */
export function covers(key: string, path: string): boolean {
  return fits(`${normalise(key).replace(/\/$/, "")}/*`, `${normalise(path)}/`);
}

function normalise(path: string): string {
  return path
    .normalize()
    .toLowerCase()
    .replace(/\/{2,}/g, "/");
}

/** Not a regular expression, whose time on a visitor's long path would grow by a power for each `*`. */
function fits(pattern: string, text: string): boolean {
  let star = -1;
  let starEnd = 0;
  let next = 0;
  for (let at = 0; at < text.length;) {
    if (pattern[next] === "*") [star, starEnd] = [next++, at];
    else if (pattern[next] === "?" || pattern[next] === text[at]) [next, at] = [next + 1, at + 1];
    else if (star < 0) return false;
    else [next, at] = [star + 1, ++starEnd];
  }
  return /^\**$/.test(pattern.slice(next));
}
