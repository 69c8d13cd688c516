import { ATPException } from "../../support/errors.ts";
import { ATP_ERR_DOM_EXCEPTION, ATP_ERR_DOM_FILE_IO } from "./constants.ts";

export function domError(method: string, detail: number, description: string): ATPException {
  return exception(method, ATP_ERR_DOM_EXCEPTION, detail, description);
}

export function fileError(method: string, description: string): ATPException {
  return exception(method, ATP_ERR_DOM_FILE_IO, 0, description);
}

function exception(method: string, code: number, detail: number, description: string): ATPException {
  const error = new ATPException(`${method}: ${description}`, code, detail);
  return Object.assign(error, { description, module: "XML.DOMDocument", method });
}
