// Reads a WSDL 1.1 document, and the files of the site that it imports.
var WSDL_SOAP12 = "http://schemas.xmlsoap.org/wsdl/soap12/";

/** The child elements; with a name, only those that have it, in any namespace. */
function childrenOf(element, name) {
  var children = [];
  for (var node = element ? element.firstChild : null; node; node = node.nextSibling) {
    if (node.nodeType == NODE_ELEMENT && (!name || node.baseName == name)) children.push(node);
  }
  return children;
}

function childOf(element, name) {
  return childrenOf(element, name)[0];
}

/** "" if there is no such element or attribute. */
function attributeOf(element, name) {
  return element ? element.getAttribute(name) : "";
}

function documentationOf(element) {
  var text = childOf(childOf(element, "annotation") || element, "documentation");
  return text ? text.text.trim() : "";
}

/** The `namespace` and `name` that a qualified name means where it stands. */
function resolveName(element, written) {
  var colon = written.indexOf(":"), declaration = colon < 0 ? "xmlns" : "xmlns:" + written.slice(0, colon);
  var owner = element;
  while (owner.nodeType == NODE_ELEMENT && !owner.hasAttribute(declaration)) owner = owner.parentNode;
  return { namespace: owner.nodeType == NODE_ELEMENT ? owner.getAttribute(declaration) : "", name: written.slice(colon + 1) };
}

/** The constant endings keep the site's other XML files out of this page's reach. */
function loadSiteFile(document, path) {
  if (/\.xsd$/i.test(path)) return document.load("/" + path.slice(0, -4) + ".xsd");
  return document.load("/" + path.replace(/\.wsdl$/i, "") + ".wsdl");
}

function joinPath(from, location) {
  var parts = location.charAt(0) == "/" ? [] : from.split("/").slice(0, -1);
  location.split("/").forEach(function (part) {
    if (part == "..") parts.pop();
    else if (part && part != ".") parts.push(part);
  });
  return parts.join("/");
}

/** All that a document defines. `path` is its name in the site, or "" for one that was pasted. */
function Definitions(root, path) {
  /** By kind, namespace and name. */
  this.named = new Map();
  /** The target namespace of each schema. One that has none takes that of the schema that includes it. */
  this.namespaces = new Map();
  this.loaded = new Set([path]);
  this.warnings = new Set();
  this.add(root, path, "");
}

Definitions.prototype.add = function (root, path, inherited) {
  var namespace = root.getAttribute("targetNamespace") || inherited, children = childrenOf(root);
  this.namespaces.set(root, namespace);
  for (var i = 0; i < children.length; i++) {
    var child = children[i], kind = child.baseName.replace(/^(complex|simple)Type$/, "type");
    if (kind == "types") {
      for (var schema of childrenOf(child, "schema")) this.add(schema, path, "");
    } else if (kind == "import" || kind == "include") {
      this.follow(child.getAttribute("location") || child.getAttribute("schemaLocation"), path, kind == "include" ? namespace : "");
    } else this.named.set(kind + " " + namespace + " " + child.getAttribute("name"), child);
  }
};

Definitions.prototype.follow = function (location, from, inherited) {
  var path = joinPath(from, location), document = new XML.DOMDocument();
  if (!location || this.loaded.has(path)) return;
  this.loaded.add(path);
  if (/^\w+:/.test(location)) this.warnings.add(location + " is not read: the Viewer fetches nothing.");
  else if (loadSiteFile(document, path)) this.add(document.documentElement, path, inherited);
  else this.warnings.add(location + " is not read: " + document.parseError.reason + ".");
};

/** The definition that a name at `element` refers to. Undefined, with a warning, if there is none. */
Definitions.prototype.find = function (kind, element, written) {
  var target = resolveName(element, written);
  var found = this.named.get(kind + " " + (target.namespace || this.namespaceAt(element)) + " " + target.name) ||
    this.named.get(kind + " " + target.namespace + " " + target.name);
  if (!found) this.warnings.add("The " + kind + ' "' + written + '" is not defined.');
  return found;
};

Definitions.prototype.rootOf = function (element) {
  while (!this.namespaces.has(element)) element = element.parentNode;
  return element;
};

Definitions.prototype.namespaceAt = function (element) {
  return this.namespaces.get(this.rootOf(element));
};

Definitions.prototype.all = function (kind) {
  return Array.from(this.named.values()).filter(function (element) { return element.baseName == kind; });
};

/** The services with their ports. What no service uses is listed as one more, which has no name. */
function readServices(wsdl) {
  var used = new Set();
  function readPort(element, binding, portType) {
    var protocol = childOf(binding, "binding");
    portType = portType || (binding && wsdl.find("portType", binding, binding.getAttribute("type")));
    used.add(binding).add(portType);
    var port = {
      name: element.getAttribute("name"),
      binding: attributeOf(binding, "name"),
      address: attributeOf(childOf(element, "address"), "location"),
      soapVersion: !protocol ? "" : protocol.namespaceURI == WSDL_SOAP ? "1.1" : protocol.namespaceURI == WSDL_SOAP12 ? "1.2" : "",
      verb: attributeOf(protocol, "verb")
    };
    port.operations = childrenOf(portType, "operation").map(function (each) { return readOperation(wsdl, each, binding); });
    return port;
  }
  function isUnused(element) {
    return !used.has(element);
  }

  var services = wsdl.all("service").map(function (service) {
    var ports = childrenOf(service, "port").map(function (port) {
      return readPort(port, wsdl.find("binding", port, port.getAttribute("binding")));
    });
    return { name: service.getAttribute("name"), documentation: documentationOf(service), ports: ports };
  });
  var bindings = wsdl.all("binding").filter(isUnused).map(function (binding) { return readPort(binding, binding); });
  var portTypes = wsdl.all("portType").filter(isUnused).map(function (portType) { return readPort(portType, undefined, portType); });
  if (bindings.length || portTypes.length) services.push({ name: "", documentation: "", ports: bindings.concat(portTypes) });
  return services;
}

function readOperation(wsdl, element, binding) {
  var name = element.getAttribute("name"), inputName = attributeOf(childOf(element, "input"), "name");
  var namesakes = childrenOf(binding, "operation").filter(function (each) { return each.getAttribute("name") == name; });
  // Overloaded operations differ in the names of their messages.
  var bound = namesakes.find(function (each) { return attributeOf(childOf(each, "input"), "name") == inputName; }) || namesakes[0];
  var soapOperation = childOf(bound, "operation");
  return {
    name: name,
    documentation: documentationOf(element),
    action: attributeOf(soapOperation, "soapAction"),
    style: attributeOf(soapOperation, "style") || attributeOf(childOf(binding, "binding"), "style") || "document",
    messages: childrenOf(element)
      .filter(function (each) { return /^(input|output|fault)$/.test(each.baseName); })
      .map(function (each) { return readMessage(wsdl, each, childOf(bound, each.baseName)); })
  };
}

function readMessage(wsdl, element, bound) {
  function partsOf(owner, names) {
    return childrenOf(wsdl.find("message", owner, owner.getAttribute("message")), "part")
      .filter(function (part) { return !names || names.indexOf(part.getAttribute("name")) >= 0; });
  }
  function shapeOf(part) {
    return new ShapeReader(wsdl).readPart(part);
  }
  var body = childOf(bound, "body");
  var headers = childrenOf(bound, "header").flatMap(function (header) { return partsOf(header, [header.getAttribute("part")]); });
  var parts = partsOf(element, body && body.hasAttribute("parts") ? body.getAttribute("parts").split(/\s+/) : null);
  return {
    role: element.baseName,
    name: resolveName(element, element.getAttribute("message")).name,
    isEncoded: attributeOf(body, "use") == "encoded",
    namespace: attributeOf(body, "namespace") || wsdl.namespaceAt(element),
    headers: headers.map(shapeOf),
    parts: parts.filter(function (part) { return headers.indexOf(part) < 0; }).map(shapeOf)
  };
}
