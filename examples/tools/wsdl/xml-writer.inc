<!-- #include file="../includes/source.inc" -->

var WSDL = "http://schemas.xmlsoap.org/wsdl/";
var WSDL_SOAP = "http://schemas.xmlsoap.org/wsdl/soap/";
var XSD = "http://www.w3.org/2001/XMLSchema";

/** Writes an element. `content` is text, a function that writes the children, or left out. An undefined attribute is skipped. */
function writeElement(out, name, attributes, content) {
  var tag = "<" + name;
  for (var key in attributes) {
    if (attributes[key] !== undefined) tag += " " + key + '="' + atp.escapeHTML(attributes[key]) + '"';
  }
  if (content === undefined) out.line(tag + "/>");
  else if (typeof content != "function") out.line(tag + ">" + atp.escapeHTML(content) + "</" + name + ">");
  else {
    out.open(tag + ">");
    content();
    out.close("</" + name + ">");
  }
}
