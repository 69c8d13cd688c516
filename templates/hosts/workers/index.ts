import built from "#site";
import { toWorker } from "../../../runtime/hosts/workers/worker.ts";

export default toWorker(built);
