<!-- #include file="xml-writer.inc" -->
<!-- #include file="write-schema.inc" -->

/** The messages that an operation has. Each is an element of that name, whose type is a layout. */
function messagesOf(operation) {
  return [
    { role: "input", name: operation.name, layout: operation.request },
    { role: "output", name: operation.name + "Response", layout: operation.reply },
    { role: "fault", name: operation.name + "Fault", layout: operation.fault }
  ].filter(function (message) { return message.layout; });
}

/** WSDL 1.1 in the wrapped document/literal style, for `{ name, namespace, address, operations }`. */
function generateWsdl(service) {
  var out = new SourceWriter();
  var messages = service.operations.flatMap(messagesOf);
  var root = {
    name: service.name, targetNamespace: service.namespace, "xmlns:tns": service.namespace,
    xmlns: WSDL, "xmlns:soap": WSDL_SOAP, "xmlns:xsd": XSD
  };
  out.line('<?xml version="1.0" encoding="UTF-8"?>');
  writeElement(out, "definitions", root, function () {
    writeElement(out, "types", {}, function () { writeSchema(out, service, messages); });
    messages.forEach(function (message) {
      writeElement(out, "message", { name: message.name + "Message" }, function () {
        writeElement(out, "part", { name: message.role == "fault" ? "fault" : "parameters", element: "tns:" + message.name });
      });
    });
    writePortType(out, service);
    writeBinding(out, service);
    writeElement(out, "service", { name: service.name }, function () {
      writeElement(out, "port", { name: service.name + "Port", binding: "tns:" + service.name + "Binding" }, function () {
        writeElement(out, "soap:address", { location: service.address });
      });
    });
  });
  return out.text;
}

function writeSchema(out, service, messages) {
  var layouts = new Map(messages.map(function (message) { return [message.layout.name, message.layout]; }));
  writeElement(out, "xsd:schema", { targetNamespace: service.namespace, elementFormDefault: "qualified" }, function () {
    layouts.forEach(function (layout) { writeLayoutType(out, layout); });
    messages.forEach(function (message) {
      writeElement(out, "xsd:element", { name: message.name, type: "tns:" + message.layout.name });
    });
  });
}

function writePortType(out, service) {
  writeElement(out, "portType", { name: service.name + "PortType" }, function () {
    service.operations.forEach(function (operation) {
      writeElement(out, "operation", { name: operation.name }, function () {
        messagesOf(operation).forEach(function (message) {
          var name = message.role == "fault" ? message.name : undefined;
          writeElement(out, message.role, { name: name, message: "tns:" + message.name + "Message" });
        });
      });
    });
  });
}

function writeBinding(out, service) {
  writeElement(out, "binding", { name: service.name + "Binding", type: "tns:" + service.name + "PortType" }, function () {
    writeElement(out, "soap:binding", { style: "document", transport: "http://schemas.xmlsoap.org/soap/http" });
    service.operations.forEach(function (operation) {
      writeElement(out, "operation", { name: operation.name }, function () {
        writeElement(out, "soap:operation", { soapAction: service.namespace + "#" + operation.name });
        messagesOf(operation).forEach(function (message) {
          var name = message.role == "fault" ? message.name : undefined;
          writeElement(out, message.role, { name: name }, function () {
            writeElement(out, name ? "soap:fault" : "soap:body", { name: name, use: "literal" });
          });
        });
      });
    });
  });
}
