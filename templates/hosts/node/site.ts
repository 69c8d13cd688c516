import built from "#site";
import { toLibrary } from "../../../runtime/hosts/node/library.ts";
import { openOwnBuild } from "../../../runtime/hosts/node/own-build.ts";

export default toLibrary(openOwnBuild(built, import.meta.url));
