var SOAP_ENVELOPE = "http://schemas.xmlsoap.org/soap/envelope/";
var SOAP_NEXT_ACTOR = "http://schemas.xmlsoap.org/soap/actor/next";

/**
 * A SOAP 1.1 message. With no arguments, an empty one to fill in, which may be given one of SOAP_SCHEMAS.
 * Given a loaded XML.DOMDocument it checks that, and blames `faultcode` for what is wrong.
 */
function SoapEnvelope(document, faultcode, schema) {
  this.faultcode = faultcode || "Client";
  if (document === undefined) {
    if (SOAP_SCHEMAS.indexOf(schema) < 0) schema = SOAP_XSD;
    document = new XML.DOMDocument;
    document.loadXML('<?xml version="1.0" encoding="UTF-8"?><soap:Envelope xmlns:soap="' + SOAP_ENVELOPE +
      '" xmlns:xsd="' + schema + '" xmlns:xsi="' + schema + '-instance"><soap:Body/></soap:Envelope>');
  }
  var root = document.documentElement;
  if (!root) throw new SoapException(this.faultcode, "the message is not XML: " + document.parseError.reason);
  if (document.doctype) throw new SoapException(this.faultcode, "a SOAP message cannot have a DOCTYPE");
  if (root.baseName != "Envelope") throw new SoapException(this.faultcode, "the message is not a SOAP envelope");
  if (root.namespaceURI != SOAP_ENVELOPE) throw new SoapException("VersionMismatch", "the envelope is not of SOAP 1.1");
  var parts = soapChildren(root);
  this.document = document;
  this.header = soapIs(parts[0], "Header") ? parts.shift() : null;
  this.body = parts[0];
  if (!soapIs(this.body, "Body")) throw new SoapException(this.faultcode, "the envelope has no Body");
}

function soapIs(element, name) {
  return element !== undefined && element.baseName == name && element.namespaceURI == SOAP_ENVELOPE;
}

SoapEnvelope.prototype.toString = function () {
  return this.document.xml;
};

SoapEnvelope.prototype.addHeader = function (name, namespace, value, mustUnderstand) {
  if (!this.header) {
    this.header = this.document.createElement("soap:Header", SOAP_ENVELOPE);
    this.document.documentElement.insertBefore(this.header, this.body);
  }
  new SoapWriter(namespace, false, this.faultcode).writeValue(this.header, name, value);
  if (mustUnderstand) this.header.lastChild.setAttribute("soap:mustUnderstand", "1");
};

/** The value of a header entry; undefined if there is none. */
SoapEnvelope.prototype.getHeader = function (name, namespace, type) {
  var entry = this.headerEntries().find(function (each) { return each.baseName == name && each.namespaceURI == namespace; });
  return entry && new SoapReader(this.header, this.faultcode).readValue(entry, type, 0);
};

/** The entries that are meant for this end. */
SoapEnvelope.prototype.headerEntries = function () {
  return (this.header ? soapChildren(this.header) : []).filter(function (entry) {
    var actor = soapAttribute(entry, "actor", SOAP_ENVELOPE);
    return actor == "" || actor == SOAP_NEXT_ACTOR;
  });
};

/** Throws if an entry must be understood, and is not among `understood`, a list of "namespace name". */
SoapEnvelope.prototype.checkHeaders = function (understood) {
  this.headerEntries().forEach(function (entry) {
    var isMandatory = /^(1|true)$/.test(soapAttribute(entry, "mustUnderstand", SOAP_ENVELOPE));
    if (isMandatory && understood.indexOf(entry.namespaceURI + " " + entry.baseName) < 0) {
      throw new SoapException("MustUnderstand", "the header " + entry.baseName + " is not understood");
    }
  });
};

/** Adds a call or its response. `style` is "literal", "unqualified" or "encoded". */
SoapEnvelope.prototype.addEntry = function (name, namespace, values, type, style) {
  var isQualified = !style || style == "literal";
  var entry = this.body.appendChild(this.document.createElement(isQualified ? name : "m:" + name, namespace));
  if (style == "encoded") entry.setAttribute("soap:encodingStyle", SOAP_ENCODING);
  new SoapWriter(isQualified ? namespace : "", style == "encoded", this.faultcode).writeFields(entry, values || {}, type);
};

/** The element of the call or its response; undefined if the body is empty. */
SoapEnvelope.prototype.getEntry = function () {
  return soapChildren(this.body).find(function (entry) { return soapAttribute(entry, "root", SOAP_ENCODING) != "0"; });
};

SoapEnvelope.prototype.getValues = function (type) {
  return new SoapReader(this.body, this.faultcode).readFields(this.getEntry() || this.body, type, 0);
};

/** The style that an answer to this message should have. */
SoapEnvelope.prototype.getStyle = function () {
  var entry = this.getEntry(), first = entry && soapChildren(entry)[0];
  if (soapIsEncoded(entry)) return "encoded";
  return first && first.namespaceURI === null ? "unqualified" : "literal";
};

/** The version of XML Schema that an answer should have: a peer that writes a draft may know no other. */
SoapEnvelope.prototype.getSchema = function () {
  var declared = Array.from(this.document.documentElement.attributes, function (attribute) { return attribute.value; });
  return SOAP_SCHEMAS.find(function (schema) { return declared.indexOf(schema + "-instance") >= 0; }) || SOAP_XSD;
};

SoapEnvelope.prototype.addFault = function (exception) {
  var fault = this.body.appendChild(this.document.createElement("soap:Fault", SOAP_ENVELOPE));
  new SoapWriter("", false, "Server").writeFields(fault, {
    faultcode: "soap:" + exception.faultcode,
    faultstring: String(exception.faultstring),
    faultactor: exception.faultactor || undefined,
    detail: exception.detail === null ? undefined : exception.detail
  });
};

/** The message's fault as a SoapException, or null. Its `faultcode` has no prefix. */
SoapEnvelope.prototype.getFault = function () {
  if (!soapIs(this.getEntry(), "Fault")) return null;
  var fields = this.getValues();
  var exception = new SoapException(String(fields.faultcode).trim().replace(/.*:/, ""), fields.faultstring, fields.detail);
  exception.faultactor = fields.faultactor || null;
  return exception;
};
