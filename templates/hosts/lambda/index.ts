import built from "#site";
import { toLambdaHandler } from "../../../runtime/hosts/lambda/handler.ts";
import { openFolder } from "../../../runtime/hosts/node/folder.ts";

export const handler = toLambdaHandler(openFolder(built, import.meta.url, "lambda"));
