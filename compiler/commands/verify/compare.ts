import { isUtf8 } from "node:buffer";
import type { Failure, Reply } from "../../../runtime/support/reply.ts";

/** The first place where two replies part. */
export interface Difference {
  where: string;
  interpreted: string;
  compiled: string;
}

/** Characters shown on either side of a difference. */
const AROUND = 40;

export function compareReplies(interpreted: Reply, compiled: Reply): Difference | undefined {
  const both = (where: string, show: (reply: Reply) => string): Difference => ({
    where,
    interpreted: show(interpreted),
    compiled: show(compiled),
  });
  if (kindOf(interpreted.failure) !== kindOf(compiled.failure) || interpreted.status !== compiled.status) {
    return both("the outcome", ({ failure, status }) =>
      failure ? `fails at ${failure.position}: ${failure.message}` : `status ${status}`,
    );
  }
  const headers = both("the headers", (reply) => JSON.stringify(reply.headers));
  if (headers.interpreted !== headers.compiled) return headers;
  if (Buffer.compare(interpreted.body, compiled.body) === 0) return undefined;

  const encoding = isUtf8(interpreted.body) && isUtf8(compiled.body) ? "utf8" : "latin1";
  const textOf = ({ body }: Reply): string => Buffer.from(body).toString(encoding);
  const [one, other] = [textOf(interpreted), textOf(compiled)];
  let at = 0;
  while (one[at] === other[at]) at++;
  const lines = one.slice(0, at).split("\n");
  const from = at - Math.min(AROUND, lines.at(-1)!.length);
  return both(`line ${lines.length}, column ${lines.at(-1)!.length + 1} of the body`, (reply) =>
    JSON.stringify(textOf(reply).slice(from, at + AROUND)),
  );
}

/** V8 words its own errors after the code that it runs, which is not the same in the two modes. */
function kindOf(failure: Failure | undefined): string | undefined {
  return failure && (/^(Type|Reference|Range|Syntax)Error\b/.exec(failure.message)?.[0] ?? failure.message);
}
