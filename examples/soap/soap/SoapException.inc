/**
 * A SOAP fault, or a call that could not be made. An operation throws one to answer with that fault.
 * `cause` is the ATPException or other error that led to it, if there was one.
 */
function SoapException(faultcode, faultstring, detail, cause) {
  this.faultcode = faultcode;
  this.faultstring = faultstring;
  this.faultactor = null;
  this.detail = detail === undefined ? null : detail;
  this.cause = cause === undefined ? null : cause;
}

SoapException.prototype.toString = function () {
  return "SoapException: " + this.faultcode + ": " + this.faultstring;
};
