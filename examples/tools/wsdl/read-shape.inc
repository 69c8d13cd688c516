// Works out from XML Schema what a part of a message holds.
var SOAP_ENCODING = "http://schemas.xmlsoap.org/soap/encoding/";
/** SOAP 1.2's encoding, and XML Schema with the drafts of 1999 and 2000 that old services still name. */
var BUILT_IN_NAMESPACES = /^http:\/\/www\.w3\.org\/(2003\/05\/soap-encoding|\d+(\/10)?\/XMLSchema)$/;
/** Types that use each other can multiply a short schema into a vast message. */
var MOST_STEPS = 2000;

/**
 * An element or attribute. `type` is the qualified name of its type, if that has one, and `base` the built-in type of its
 * text. One that `isAlternative` is a later branch of a choice. An encoded array has an `arrayOf`.
 */
function Shape(name, namespace) {
  this.name = name;
  this.namespace = namespace;
  this.type = null;
  this.base = "";
  this.min = "1";
  this.max = "1";
  this.facets = new Map();
  this.values = [];
  this.notes = [];
  this.attributes = [];
  this.children = [];
  this.isAlternative = false;
  this.isCut = false;
  this.arrayOf = null;
}

function ShapeReader(wsdl) {
  this.wsdl = wsdl;
  this.steps = 0;
  /** The definitions that are being read. */
  this.within = new Set();
}

ShapeReader.prototype.readPart = function (part) {
  if (part.hasAttribute("element")) return this.readReference("element", part, part.getAttribute("element"));
  var shape = new Shape(part.getAttribute("name"), "");
  this.readNamedType(shape, part, part.getAttribute("type"));
  return shape;
};

ShapeReader.prototype.readReference = function (kind, element, written) {
  var target = resolveName(element, written);
  var declaration = /^xml:/.test(written) || BUILT_IN_NAMESPACES.test(target.namespace) ? undefined : this.wsdl.find(kind, element, written);
  return declaration ? this.readDeclaration(declaration) : new Shape(target.namespace ? target.name : written, target.namespace);
};

/** An xsd:element or xsd:attribute. */
ShapeReader.prototype.readDeclaration = function (element) {
  var kind = element.baseName, shape;
  if (element.hasAttribute("ref")) shape = this.readReference(kind, element, element.getAttribute("ref"));
  else {
    var schema = this.wsdl.rootOf(element);
    var form = element.getAttribute("form") || schema.getAttribute(kind + "FormDefault");
    var isQualified = element.parentNode == schema || form == "qualified";
    shape = new Shape(element.getAttribute("name"), isQualified ? this.wsdl.namespaceAt(element) : "");
    if (element.hasAttribute("type")) this.readNamedType(shape, element, element.getAttribute("type"));
    else this.readDefinition(shape, element, null);
  }
  shape.min = kind == "attribute" ? (element.getAttribute("use") == "required" ? "1" : "0") : element.getAttribute("minOccurs") || "1";
  shape.max = element.getAttribute("maxOccurs") || "1";
  if (element.hasAttribute("fixed")) shape.values = [element.getAttribute("fixed")];
  if (element.getAttribute("nillable") == "true") shape.notes.push("may be nil");
  if (documentationOf(element)) shape.notes.push(documentationOf(element));
  return shape;
};

ShapeReader.prototype.readNamedType = function (shape, element, written) {
  var type = resolveName(element, written);
  shape.type = shape.type || type;
  if (type.namespace == SOAP_ENCODING || BUILT_IN_NAMESPACES.test(type.namespace)) shape.base = type.name;
  else this.readDefinition(shape, this.wsdl.find("type", element, written), null);
};

/** Adds what a definition holds to the shape. `particle` is the sequence or choice that it stands in. */
ShapeReader.prototype.readDefinition = function (shape, definition, particle) {
  if (!definition) return;
  if (this.within.has(definition) || ++this.steps > MOST_STEPS || this.within.size > 100) {
    if (!shape.isCut) shape.notes.push(this.within.has(definition) ? "as above" : "too large to show");
    shape.isCut = true;
    return;
  }
  this.within.add(definition);
  for (var child of childrenOf(definition)) this.readContent(shape, child, particle);
  this.within.delete(definition);
};

ShapeReader.prototype.readContent = function (shape, element, particle) {
  var kind = element.baseName, first = shape.children.length;
  switch (kind) {
    case "element":
      shape.children.push(this.readDeclaration(element));
      break;
    case "any":
      shape.notes.push("takes other elements too");
      break;
    case "attribute":
      var arrayType = element.attributes.getQualifiedItem("arrayType", WSDL);
      if (arrayType) this.readArray(shape, element, arrayType.value);
      else if (element.getAttribute("use") != "prohibited") shape.attributes.push(this.readDeclaration(element));
      break;
    case "group":
    case "attributeGroup":
      this.readDefinition(shape, this.wsdl.find(kind, element, element.getAttribute("ref")), null);
      break;
    case "extension":
    case "restriction":
      if (element.hasAttribute("base")) this.readBase(shape, element);
      this.readDefinition(shape, element, null);
      break;
    case "sequence":
    case "choice":
    case "all":
      this.readDefinition(shape, element, { isChoice: kind == "choice", first: first });
      break;
    case "complexType":
    case "simpleType":
    case "complexContent":
    case "simpleContent":
      this.readDefinition(shape, element, null);
      break;
    case "list":
    case "union":
      shape.base = "string";
      shape.notes.push(kind + " of " + (element.getAttribute("itemType") || element.getAttribute("memberTypes") || "simple types"));
      break;
    case "enumeration":
      shape.values.push(element.getAttribute("value"));
      break;
    default:
      if (element.hasAttribute("value")) shape.facets.set(kind, element.getAttribute("value"));
  }
  shape.children.slice(first).forEach(function (child) {
    if (element.getAttribute("minOccurs") == "0") child.min = "0";
    if (child.max == "1") child.max = element.getAttribute("maxOccurs") || "1";
    if (particle && particle.isChoice && first > particle.first) child.isAlternative = true;
  });
};

ShapeReader.prototype.readBase = function (shape, derivation) {
  var own = shape.type;
  this.readNamedType(shape, derivation, derivation.getAttribute("base"));
  shape.type = own;
  if (derivation.baseName == "extension") return;
  // A restriction states again all the elements and values that remain.
  shape.children = [];
  if (childOf(derivation, "enumeration")) shape.values = [];
};

ShapeReader.prototype.readArray = function (shape, element, written) {
  var item = new Shape("item", "");
  item.min = "0";
  item.max = "unbounded";
  this.readNamedType(item, element, written.replace(/\[.*/, ""));
  shape.arrayOf = item.type;
  shape.children = [item];
};
