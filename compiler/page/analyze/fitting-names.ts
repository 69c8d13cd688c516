import type * as t from "@babel/types";
import { resourceKey } from "../../../runtime/page/page.ts";
import { shapeOf } from "../parse/ast.ts";

/** Whether a name fits the constant parts of the expression that computes one. */
export function fitsShapeOf(expression: t.Node): (name: string) => boolean {
  const parts = shapeOf(expression).map((part) =>
    typeof part === "string" ? resourceKey(part).replace(/\W/g, "\\$&") : ".*",
  );
  const pattern = new RegExp(`^${parts.join("").replace(/(\.\*)+/g, ".*")}$`);
  return (name) => pattern.test(resourceKey(name));
}
