export { loopbackServer } from "./loopback.ts";
export { type Answer, moduleServer } from "./module.ts";
export { ProgramPool, type ProgramSettings } from "./program-pool.ts";
export { delayOf, type Failure, isInDoubt, type Outcome, REFUSED, type Server, type ServerCall } from "./server.ts";
