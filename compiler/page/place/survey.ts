import type * as t from "@babel/types";
import { isUnquoted } from "../../../runtime/output/place/html.ts";
import { textOf } from "../parse/assemble.ts";
import { isAtpCall } from "../parse/ast.ts";
import type { ParsedFile } from "../parse/index.ts";
import { followFragment, type Part, quotesItself, readFragment, type ValuePart } from "./fragment.ts";
import { isWholeAttributes } from "./own-text.ts";
import { join, mayHaveVanished, type Path, type Paths, type Stop, writeText, writeValue } from "./paths.ts";
import { Printed } from "./printed.ts";
import { planQuotes, type Quoting } from "./quotes.ts";
import type { Names } from "./trace/names.ts";
import { originsOf } from "./trace/origins.ts";
import { walkPage } from "./walk.ts";

/** A piece of a run. That of a backquote has its fragment. */
export interface Piece extends Stop {
  fragment?: { expression: t.Node; root: Part };
  /** The fragment starts an unquoted value. */
  isWhole?: boolean;
}

/** Where the browser may stand at each thing that a page writes. */
export interface Survey {
  pieces: Map<t.Node, Piece[]>;
  quotes: Map<Stop, Quoting>;
  /** For each value in a fragment, and each argument of a print. */
  arrivals: Map<t.Node, Paths>;
}

export function surveyPage(parsed: ParsedFile, names: Names, start: Paths, escapes: boolean): Survey {
  const survey = surveyOnce(parsed, names, start, escapes, new Set());
  // Which values get no quotes is known only at the end, and bears on what follows them.
  const bare = [...survey.pieces.values()].flat().filter((piece) => piece.isWhole && !survey.quotes.has(piece));
  return bare.length === 0 ? survey : surveyOnce(parsed, names, start, escapes, new Set(bare.map(({ id }) => id)));
}

function surveyOnce(parsed: ParsedFile, names: Names, start: Paths, escapes: boolean, bare: Set<number>): Survey {
  const survey: Survey = { pieces: listPieces(parsed), quotes: new Map(), arrivals: new Map() };
  const printed = new Printed(names);
  const arrive = (node: t.Node, paths: Paths): void =>
    void survey.arrivals.set(node, join(survey.arrivals.get(node) ?? [], paths));

  function followValue({ node }: ValuePart, from: Paths, piece: Piece, isWhole: boolean): Paths {
    const isRaw = !escapes || isAtpCall(node, "raw");
    if (isRaw && !isWhole) return (arrive(node, from), printed.follow(node, from, undefined, piece));
    const paths = from.map((path) =>
      !isWhole && isUnquoted(path.html) && startsAttribute(node) ? writeText(path, " ", piece) : path,
    );
    arrive(node, paths);
    const mayVanish = ({ html }: Path): boolean => !isWhole && html.mode === "beforeValue";
    return join(paths.map((path) => writeValue(mayVanish(path) ? mayHaveVanished(path) : path, piece)));
  }

  /** As in <option value=`n``chosen`>, where `chosen` is " selected" or nothing. */
  function startsAttribute(node: t.Node): boolean {
    const { literals } = originsOf(node, names);
    return literals.length > 0 && literals.every(({ text }) => /^\s/.test(text) && isWholeAttributes(text));
  }

  function followPiece(piece: Piece, from: Paths): Paths {
    const { segment, fragment } = piece;
    if (!fragment)
      return segment.kind === "text" ? from.map((path) => writeText(path, textOf(segment.span), piece)) : from;
    const isWhole = from.some(({ html }) => html.mode === "beforeValue") && !quotesItself(fragment.expression);
    piece.isWhole ||= isWhole;
    const paths = followFragment(fragment.root, from, piece, isWhole, (part, at) =>
      followValue(part, at, piece, isWhole),
    );
    if (!isWhole) return paths;
    // Even an empty literal is a value, once it has its quotes.
    const filled = paths.map((path) => (path.html.mode === "beforeValue" ? writeValue(path, piece) : path));
    const whole = filled.map((path) => ({ ...path, html: { ...path.html, length: 1 } }));
    return bare.has(piece.id) ? whole.map(mayHaveVanished) : whole;
  }

  walkPage(parsed, names, printed, start, {
    printed: arrive,
    run(node, _, from, evaluate) {
      return survey.pieces.get(node)!.reduce((before: Paths, piece) => {
        const paths = piece.fragment ? evaluate(piece.fragment.expression, before) : before;
        const after = followPiece(piece, paths);
        for (const { html } of paths) piece.before.push(html);
        for (const { html } of after) piece.after.push(html);
        return join(after);
      }, from);
    },
  });
  for (const pieces of survey.pieces.values()) {
    const plan = planQuotes(
      pieces,
      ({ fragment, before }: Piece) =>
        before.length === 0 || (before[0].mode === "beforeValue" && quotesItself(fragment!.expression)),
    );
    plan.forEach((quoting, piece) => survey.quotes.set(piece, quoting));
  }
  return survey;
}

export function listPieces({ runs }: ParsedFile): Survey["pieces"] {
  const pieces: Survey["pieces"] = new Map();
  let id = 0;
  for (const [node, run] of runs) {
    let count = 0;
    const list = run.map((segment): Piece => {
      const statement = segment.kind === "backquote" ? (node.body[count++] as t.ExpressionStatement) : undefined;
      const fragment = statement && { expression: statement.expression, root: readFragment(statement.expression) };
      return { id: id++, segment, fragment, before: [], after: [], feeds: false, ends: false, isFed: false };
    });
    pieces.set(node, list);
  }
  return pieces;
}
