import built from "#site";
import { openFolder } from "../../../runtime/hosts/node/folder.ts";
import { serve } from "../../../runtime/hosts/node/main.ts";

await serve(openFolder(built, import.meta.url));
