// `npm run extension`.
import fs from "node:fs";
import { makeVsix } from "./vsix.ts";

const FILE = "atpc.vsix";

fs.writeFileSync(FILE, await makeVsix());
console.log(`Packed ${FILE}. Install it with: code --install-extension ${FILE}`);
