import built from "#site";
import { serve } from "../../../runtime/hosts/node/main.ts";

await serve(built, import.meta.url);
