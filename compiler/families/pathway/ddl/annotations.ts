// Reads comments such as `* @LightWaveAttribute(scale="2")`. json-form.ts gives them their meaning.
import { lightwaveAnnotation } from "../diagnostics.ts";
import type { Report } from "../../../diagnostics/diagnostic.ts";
import type { Span } from "../../../diagnostics/source-file.ts";
import type { Declaration } from "./declaration.ts";
import type { AlignedToken } from "./directives.ts";

export type Attributes = Map<string, { value: string; span: Span }>;

const PAIR = /(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([\w.:-]+))/g;
/** The others speak of an item's place in its group, which a definition has not. */
const OF_PLACE = ["name", "hide", "dependsOn", "sizeIs", "isSet"];

/** `chain` is an item and then the definitions that its TYPE leads through. The nearest annotation wins. */
export function readAttributes(chain: readonly Declaration[], report: Report): Attributes {
  const attributes: Attributes = new Map();
  for (const link of chain.toReversed()) {
    for (const { file, start, end } of link.annotations ?? []) {
      const line = file.text.slice(start, end);
      if (!/^\*\s*@LightWaveAttribute\s*\([\s,]*\)/i.test(line.replace(PAIR, ""))) {
        const hint = 'Write it on one line, as * @LightWaveAttribute(key="value", key="value").';
        report.add(
          lightwaveAnnotation(file.span(start, end), "this annotation is not understood, and is ignored", hint),
        );
        continue;
      }
      for (const { 0: pair, 1: key, 2: double, 3: single, 4: bare, index } of line.matchAll(PAIR)) {
        if (link !== chain[0] && OF_PLACE.includes(key)) continue;
        attributes.set(key, {
          value: double ?? single ?? bare,
          span: file.span(start + index, start + index + pair.length),
        });
      }
    }
  }
  return attributes;
}

/** Warns of annotations that LightWave itself may never see. */
export function checkAnnotations(tokens: readonly AlignedToken[], report: Report): void {
  const annotated = tokens.filter(({ annotations }) => annotations);
  for (const { kind, text, annotations } of annotated) {
    if (kind === "number" ? Number(text) < 88 : /^(DEF|DEFINITION|RECORD)$/.test(text)) continue;
    const hint = "Put it on the line before the item's level number.";
    report.add(lightwaveAnnotation(annotations![0], "this annotation stands before no item, and is ignored", hint));
  }
  const dropped = annotated.find(({ keepsComments }) => !keepsComments);
  if (!dropped) return;
  report.add(
    lightwaveAnnotation(
      dropped.annotations![0],
      "annotations are followed here, but LightWave sees them only under ?COMMENTS",
      "Add ?COMMENTS above if the gateway's dictionary was made with it. If not, remove the annotations.",
    ),
  );
}
