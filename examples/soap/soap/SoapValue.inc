// Values to elements and back. A type is the name of a simple type of XML Schema, such as "int"; [type] for a list;
// or { name: type, ... } for a structure, where a name that ends in "?" is optional.
var SOAP_XSD = "http://www.w3.org/2001/XMLSchema";
var SOAP_XSI = "http://www.w3.org/2001/XMLSchema-instance";
/** SOAP 1.1 itself uses the draft of 1999. With "-instance", each is the namespace of xsi. */
var SOAP_SCHEMAS = [SOAP_XSD, "http://www.w3.org/1999/XMLSchema", "http://www.w3.org/2000/10/XMLSchema"];
var SOAP_OLD_TYPES = { "timeInstant": "dateTime", "base64": "base64Binary" };
var SOAP_ENCODING = "http://schemas.xmlsoap.org/soap/encoding/";

var SOAP_REAL = /^([+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|-?INF|NaN)$/;
var SOAP_FORMS = {
  "boolean": /^(true|false|1|0)$/,
  "byte": /^[+-]?\d+$/,
  "short": /^[+-]?\d+$/,
  "int": /^[+-]?\d+$/,
  "long": /^[+-]?\d+$/,
  "integer": /^[+-]?\d+$/,
  "decimal": /^[+-]?(\d+\.?\d*|\.\d+)$/,
  "float": SOAP_REAL,
  "double": SOAP_REAL,
  "date": /^\d{4}-\d\d-\d\d(Z|[+-]\d\d:\d\d)?$/,
  "dateTime": /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?$/,
  "base64Binary": /^[A-Za-z\d+\/\s]*(=\s*){0,2}$/
};
var SOAP_BOUNDS = { "byte": 128, "short": 32768, "int": 2147483648 };
/** References can loop, or multiply a small message into a vast value. */
var SOAP_MAX_DEPTH = 100, SOAP_MAX_VALUES = 1000000;

/** A value with its type, where JavaScript's own would not tell: new SoapValue("decimal", "12.50"). */
function SoapValue(type, value) {
  this.type = type;
  this.value = value;
}

function soapOwn(object, name) {
  return Object.prototype.hasOwnProperty.call(object, name) ? object[name] : undefined;
}

function soapChildren(element) {
  var children = [];
  for (var node = element.firstChild; node; node = node.nextSibling) {
    if (node.nodeType == NODE_ELEMENT) children.push(node);
  }
  return children;
}

function soapAttribute(element, name, namespace) {
  var attribute = element.attributes.getQualifiedItem(name, namespace);
  return attribute ? attribute.value : "";
}

/** An xsi attribute, under any version of XML Schema. */
function soapInstance(element, name) {
  return SOAP_SCHEMAS.reduce(function (found, schema) { return found || soapAttribute(element, name, schema + "-instance"); }, "");
}

/** A type as a message writes it, by the name that it has today. */
function soapTypeNamed(written) {
  var name = written.trim().replace(/.*:/, "");
  return soapOwn(SOAP_OLD_TYPES, name) || name;
}

/** The nearest encodingStyle counts, and an empty one turns encoding off. Undefined if there is none. */
function soapIsEncoded(element) {
  for (; element && element.nodeType == NODE_ELEMENT; element = element.parentNode) {
    var style = element.attributes.getQualifiedItem("encodingStyle", SOAP_ENVELOPE);
    if (style) return style.value.indexOf(SOAP_ENCODING) >= 0;
  }
}

function soapFields(type) {
  return Object.keys(type).map(function (key) {
    return { name: key.replace(/\?$/, ""), type: type[key], isOptional: /\?$/.test(key) };
  });
}

function soapTypeOf(value) {
  if (value instanceof SoapValue) return value.type;
  if (value instanceof Date) return "dateTime";
  if (Array.isArray(value)) return [undefined];
  if (typeof value == "boolean") return "boolean";
  if (typeof value == "number") return value === (value | 0) ? "int" : "double";
  if (typeof value != "object" || value === null) return "string";
  var type = Object.create(null);
  Object.keys(value).forEach(function (name) { type[name + "?"] = undefined; });
  return type;
}

/** Whether `text` is a value of a simple type. One that is not listed takes any text. */
function soapFits(text, type) {
  var form = soapOwn(SOAP_FORMS, type), bound = soapOwn(SOAP_BOUNDS, type);
  if (form && !form.test(text)) return false;
  if (bound) return Number(text) >= -bound && Number(text) < bound;
  if (type != "date" && type != "dateTime") return true;
  // Date takes February 30 for a day in March.
  var day = new Date(text.slice(0, 10));
  return !isNaN(day) && day.toISOString().slice(0, 10) == text.slice(0, 10) && (type == "date" || !isNaN(new Date(text)));
}

function soapFromText(text, type) {
  if (type == "boolean") return text == "true" || text == "1";
  if (type == "dateTime") return new Date(/(Z|[+-]\d\d:\d\d)$/.test(text) ? text : text + "Z");
  // A long, an integer and a decimal stay text, since a number would round them.
  return /^(byte|short|int|float|double)$/.test(type) ? Number(text.replace("INF", "Infinity")) : text;
}

function soapToText(value, type) {
  if (value instanceof Date && !isNaN(value)) return value.toISOString().slice(0, type == "date" ? 10 : undefined);
  return type == "float" || type == "double" ? String(value).replace("Infinity", "INF") : String(value);
}

function soapIsDraft(element) {
  return SOAP_SCHEMAS.indexOf(element.ownerDocument.documentElement.getAttribute("xmlns:xsd")) > 0;
}

/** The name of a type in the version of XML Schema that the element's message has. */
function soapTypeName(element, type) {
  if (!soapIsDraft(element)) return "xsd:" + type;
  if (type != "base64Binary") return "xsd:" + (soapOwn({ "dateTime": "timeInstant", "anyType": "ur-type" }, type) || type);
  element.setAttribute("xmlns:enc", SOAP_ENCODING);
  return "enc:base64";
}

/** Adds values to elements. `faultcode` says whom to blame for a value that does not fit its type. */
function SoapWriter(namespace, isEncoded, faultcode) {
  this.namespace = namespace;
  this.isEncoded = isEncoded;
  this.faultcode = faultcode;
}

SoapWriter.prototype.writeFields = function (parent, values, type) {
  var fields = soapFields(type === undefined ? soapTypeOf(values) : type);
  for (var i = 0; i < fields.length; i++) {
    var field = fields[i], value = values[field.name];
    if (value !== undefined) this.writeValue(parent, field.name, value, field.type);
    else if (!field.isOptional) throw new SoapException(this.faultcode, parent.baseName + " lacks " + field.name);
  }
};

SoapWriter.prototype.writeValue = function (parent, name, value, type) {
  if (type === undefined) type = soapTypeOf(value);
  if (value instanceof SoapValue) value = value.value;
  if (Array.isArray(type) && value !== null) return this.writeList(parent, name, value, type[0]);
  var element = parent.appendChild(parent.ownerDocument.createElement(name, this.namespace));
  var isDraft = soapIsDraft(element);
  if (value === null || value === undefined) return element.setAttribute(isDraft ? "xsi:null" : "xsi:nil", isDraft ? "1" : "true");
  if (typeof type != "string") return this.writeFields(element, value, type);
  var text = soapToText(value, type);
  if (!soapFits(text, type)) throw new SoapException(this.faultcode, name + " is not a valid " + type + ": " + text);
  if (this.isEncoded) element.setAttribute("xsi:type", soapTypeName(element, type));
  element.text = text;
};

/** A literal message repeats the element. An encoded one has an array of items. */
SoapWriter.prototype.writeList = function (parent, name, values, type) {
  if (!Array.isArray(values)) throw new SoapException(this.faultcode, name + " is not a list");
  if (this.isEncoded) {
    parent = parent.appendChild(parent.ownerDocument.createElement(name, this.namespace));
    parent.setAttribute("xmlns:enc", SOAP_ENCODING);
    parent.setAttribute("xsi:type", "enc:Array");
    parent.setAttribute("enc:arrayType", soapTypeName(parent, typeof type == "string" ? type : "anyType") + "[" + values.length + "]");
    name = "item";
  }
  for (var i = 0; i < values.length; i++) this.writeValue(parent, name, values[i], type);
};

/** Reads the values of one message. Where no type is given, `xsi:type` and the elements themselves tell it. */
function SoapReader(body, faultcode) {
  this.faultcode = faultcode;
  this.count = 0;
  this.targets = new Map();
  var all = body.ownerDocument.getElementsByTagName("*");
  for (var element; (element = all.nextNode()); ) {
    if (element.getAttribute("id")) this.targets.set("#" + element.getAttribute("id"), element);
  }
}

SoapReader.prototype.refuse = function (reason) {
  throw new SoapException(this.faultcode, reason);
};

/** An encoded message can put a value elsewhere, and point to it from an empty element. Any other href is data. */
SoapReader.prototype.follow = function (element, type) {
  var href = element.getAttribute("href");
  if (href == "" || soapChildren(element).length > 0 || element.text.trim() != "") return element;
  // Some senders encode and do not say so.
  var isEncoded = soapIsEncoded(element), target = this.targets.get(href);
  if (isEncoded === false) return element;
  var needsTarget = isEncoded || (href.charAt(0) == "#" && type !== undefined && type != "string");
  return target || (needsTarget ? this.refuse("nothing in the message is " + href) : element);
};

SoapReader.prototype.isArray = function (element) {
  return soapAttribute(this.follow(element), "arrayType", SOAP_ENCODING) != "";
};

SoapReader.prototype.readValue = function (element, type, depth) {
  var name = element.baseName;
  if (depth > SOAP_MAX_DEPTH || ++this.count > SOAP_MAX_VALUES) this.refuse("the message has too many values, or they nest too deep");
  element = this.follow(element, type);
  if (/^\s*(true|1)\s*$/.test(soapInstance(element, "nil") || soapInstance(element, "null"))) return null;
  if (this.isArray(element)) {
    if (type !== undefined && !Array.isArray(type)) this.refuse(name + " cannot be an array");
    var itemType = /(\w+)\[\d*\]$/.exec(soapAttribute(element, "arrayType", SOAP_ENCODING));
    var simpleType = itemType && soapOwn(SOAP_FORMS, soapTypeNamed(itemType[1])) ? soapTypeNamed(itemType[1]) : undefined;
    return this.readList(soapChildren(element), (type && type[0]) || simpleType, depth);
  }
  var hasFields = soapChildren(element).length > 0;
  if (type === undefined ? hasFields : typeof type != "string") return this.readFields(element, type, depth);
  // An element such as <enc:int> has the type that it is named after.
  if (type === undefined) type = soapTypeNamed(soapInstance(element, "type") || (element.namespaceURI == SOAP_ENCODING ? element.baseName : ""));
  var text = soapOwn(SOAP_FORMS, type) ? element.text.trim() : element.text;
  if (hasFields || !soapFits(text, type)) this.refuse(name + " is not a valid " + type + ": " + text.slice(0, 40));
  return soapFromText(text, type);
};

SoapReader.prototype.readList = function (elements, type, depth) {
  var values = [];
  for (var i = 0; i < elements.length; i++) values.push(this.readValue(elements[i], type, depth + 1));
  return values;
};

SoapReader.prototype.readFields = function (parent, type, depth) {
  var groups = new Map(), entries = [];
  soapChildren(parent).forEach(function (child) {
    if (!groups.has(child.baseName)) groups.set(child.baseName, []);
    groups.get(child.baseName).push(child);
  });
  var fields = type ? soapFields(type) : Array.from(groups.keys(), function (name) {
    return { name: name, type: groups.get(name).length > 1 ? [undefined] : undefined };
  });
  for (var i = 0; i < fields.length; i++) {
    var field = fields[i], found = groups.get(field.name) || [];
    if (Array.isArray(field.type) && !(found.length == 1 && this.isArray(found[0]))) {
      entries.push([field.name, this.readList(found, field.type[0], depth)]);
      continue;
    }
    if (found.length > 1) this.refuse(parent.baseName + " has more than one " + field.name);
    var value = found.length ? this.readValue(found[0], field.type, depth + 1) : undefined;
    if (value == null && type && !field.isOptional) this.refuse(parent.baseName + " lacks " + field.name);
    if (value !== undefined) entries.push([field.name, value]);
  }
  // Unlike assignment, this is safe with an element named __proto__.
  return Object.fromEntries(entries);
};
