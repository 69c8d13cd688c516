/** The WSDL 1.1 document of a SoapService, in the wrapped document/literal style. */
function soapDescribe(service, address) {
  var document = new XML.DOMDocument;
  document.loadXML('<?xml version="1.0" encoding="UTF-8"?><definitions xmlns="http://schemas.xmlsoap.org/wsdl/"' +
    ' xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:xsd="' + SOAP_XSD + '"/>');

  function add(parent, name, attributes) {
    var element = parent.appendChild(document.createElement(name));
    for (var key in attributes) element.setAttribute(key, attributes[key]);
    return element;
  }

  function declare(parent, name, type) {
    var element = add(parent, "xsd:element", { name: name });
    if (typeof type == "string") {
      element.setAttribute("type", "xsd:" + type);
      return element;
    }
    var sequence = add(add(element, "xsd:complexType"), "xsd:sequence");
    soapFields(type).forEach(function (field) {
      var isList = Array.isArray(field.type);
      var member = declare(sequence, field.name, isList ? field.type[0] : field.type);
      if (isList || field.isOptional) member.setAttribute("minOccurs", "0");
      if (isList) member.setAttribute("maxOccurs", "unbounded");
      else if (field.isOptional) member.setAttribute("nillable", "true");
    });
    return element;
  }

  var root = document.documentElement;
  root.setAttribute("xmlns:tns", service.namespace);
  root.setAttribute("name", service.name);
  root.setAttribute("targetNamespace", service.namespace);
  var schema = add(add(root, "types"), "xsd:schema", { targetNamespace: service.namespace, elementFormDefault: "qualified" });
  var portType = add(root, "portType", { name: service.name + "PortType" });
  var binding = add(root, "binding", { name: service.name + "Binding", type: "tns:" + service.name + "PortType" });
  add(binding, "soap:binding", { style: "document", transport: "http://schemas.xmlsoap.org/soap/http" });

  service.operations.forEach(function (operation, name) {
    var declared = add(portType, "operation", { name: name });
    var bound = add(binding, "operation", { name: name });
    add(bound, "soap:operation", { soapAction: service.namespace + "#" + name });
    ["input", "output"].forEach(function (direction) {
      var element = direction == "input" ? name : name + "Response";
      var message = root.insertBefore(add(root, "message", { name: element + "Message" }), portType);
      declare(schema, element, operation[direction]);
      add(message, "part", { name: "parameters", element: "tns:" + element });
      add(declared, direction, { message: "tns:" + element + "Message" });
      add(add(bound, direction), "soap:body", { use: "literal" });
    });
  });

  var port = add(add(root, "service", { name: service.name }), "port", {
    name: service.name + "Port",
    binding: "tns:" + service.name + "Binding"
  });
  add(port, "soap:address", { location: address });
  return document;
}
