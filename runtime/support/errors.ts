/**
 * What ATP's objects throw. `code` names the family of the fault and `detail` the fault itself.
 * @example try { doc.createElement("a b") } catch (e) { if (e instanceof ATPException) atp.print(e.detail) }
 */
export class ATPException extends Error {
  override name = "ATPException";
  code: number;
  detail: number;
  description: string;
  /** The kind of object that threw, and its method. Each kind numbers its codes in its own way. */
  module = "";
  method = "";

  constructor(message = "", code = 0, detail = 0) {
    super(message);
    this.description = message;
    this.code = code;
    this.detail = detail;
  }
}

/** A page passed one of the site's limits. No `catch` in the page sees it. */
export class LimitError extends Error {
  override name = "LimitError";
}
