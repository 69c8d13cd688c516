import built from "#site";
import { openFolder } from "../../../runtime/hosts/node/folder.ts";
import { toLibrary } from "../../../runtime/hosts/node/library.ts";

export default toLibrary(openFolder(built, import.meta.url));
