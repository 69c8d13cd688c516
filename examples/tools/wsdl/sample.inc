// A request to start from: each element once, with a value of its type.
var ENVELOPES = { "1.1": "http://schemas.xmlsoap.org/soap/envelope/", "1.2": "http://www.w3.org/2003/05/soap-envelope" };
var XSI = "http://www.w3.org/2001/XMLSchema-instance";
var SAMPLE_VALUES = new Map(Object.entries({
  "boolean": "false", date: "2000-01-31", time: "12:00:00", dateTime: "2000-01-31T12:00:00Z", duration: "P1D",
  gYear: "2000", gYearMonth: "2000-01", base64Binary: "AA==", hexBinary: "00", anyURI: "urn:example", language: "en",
  positiveInteger: "1", negativeInteger: "-1"
}));

function sampleValue(shape) {
  var facets = shape.facets;
  if (shape.values.length) return shape.values[0];
  if (Number(facets.get("minInclusive")) > 0) return facets.get("minInclusive");
  if (Number(facets.get("maxInclusive")) < 0) return facets.get("maxInclusive");
  if (Number(facets.get("minExclusive")) >= 0) return String(Math.floor(facets.get("minExclusive")) + 1);
  if (SAMPLE_VALUES.has(shape.base)) return SAMPLE_VALUES.get(shape.base);
  if (/^(decimal|float|double)$|(byte|short|int|long|integer)$/i.test(shape.base)) return "0";
  var least = Math.min(Number(facets.get("length") || facets.get("minLength")) || 0, 200);
  return "text".padEnd(least, "x").slice(0, Number(facets.get("length") || facets.get("maxLength") || 200));
}

/** The HTTP headers that a request needs. */
function sampleHeaders(port, operation) {
  var action = JSON.stringify(operation.action);
  if (port.soapVersion == "1.1") return "Content-Type: text/xml; charset=utf-8\nSOAPAction: " + action;
  return "Content-Type: application/soap+xml; charset=utf-8" + (operation.action ? "; action=" + action : "");
}

function sampleRequest(port, operation, message) {
  var prefixes = new Map([[XSD, "xsd"], [XSI, "xsi"], [SOAP_ENCODING, "enc"]]);
  var declarations = { "xmlns:soap": ENVELOPES[port.soapVersion] }, ownPrefixes = 0;
  var inner = new SourceWriter();

  function qualified(namespace, name) {
    if (!namespace) return name;
    if (!prefixes.has(namespace)) prefixes.set(namespace, "ns" + ++ownPrefixes);
    declarations["xmlns:" + prefixes.get(namespace)] = namespace;
    return prefixes.get(namespace) + ":" + name;
  }

  function writeShape(shape) {
    if (shape.isAlternative || (shape.isCut && shape.min == "0")) return;
    var attributes = {};
    if (message.isEncoded && shape.type) attributes[qualified(XSI, "type")] = qualified(shape.type.namespace, shape.type.name);
    if (shape.arrayOf) attributes[qualified(SOAP_ENCODING, "arrayType")] = qualified(shape.arrayOf.namespace, shape.arrayOf.name) + "[1]";
    shape.attributes.forEach(function (each) {
      if (each.min != "0") attributes[qualified(each.namespace, each.name)] = sampleValue(each);
    });
    var content = shape.children.length ? function () { shape.children.forEach(writeShape); } : shape.base ? sampleValue(shape) : undefined;
    var copies = Math.min(Number(shape.min) || 1, 100);
    for (var i = 0; i < copies && inner.text.length < 200000; i++) writeElement(inner, qualified(shape.namespace, shape.name), attributes, content);
  }

  function writeParts() {
    message.parts.forEach(writeShape);
  }

  // The envelope is written last, when the namespaces are known.
  inner.indent = "  ";
  if (message.headers.length) writeElement(inner, "soap:Header", {}, function () { message.headers.forEach(writeShape); });
  writeElement(inner, "soap:Body", {}, operation.style != "rpc" ? writeParts : function () {
    var encoding = { "soap:encodingStyle": message.isEncoded ? SOAP_ENCODING : undefined };
    writeElement(inner, qualified(message.namespace, operation.name), encoding, writeParts);
  });
  var out = new SourceWriter();
  writeElement(out, "soap:Envelope", declarations, function () { out.text += inner.text; });
  return out.text;
}
