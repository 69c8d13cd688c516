// From DDL layouts to XML Schema.

/** By structure code. */
var BINARY_TYPES = {
  2: "short", 3: "unsignedShort", 4: "int", 5: "unsignedInt", 6: "long", 22: "byte", 23: "unsignedByte", 100: "unsignedLong"
};

/** The XML Schema type of an item that is no group: a `base`, and `facets` as pairs of a name and a value. */
function simpleTypeOf(item) {
  var data = item.data;
  switch (kindOf(item)) {
    case "text": return { base: "string", facets: [["maxLength", roomOf(item)]] };
    case "float": return { base: data.length == 4 ? "float" : "double", facets: [] };
    case "complex": return { base: "string", facets: [["pattern", "[^,]+(,[^,]+)?"]] };
    case "logical": return { base: "boolean", facets: [] };
    case "enum": return { base: "short", facets: Object.values(data.members).map(function (value) { return ["enumeration", value]; }) };
  }
  if (BINARY_TYPES[data.structure] && data.decimals == 0) return { base: BINARY_TYPES[data.structure], facets: [] };
  var range = rangeOf(data);
  var facets = [["minInclusive", scaled(range.least, data.decimals)], ["maxInclusive", scaled(range.greatest, data.decimals)]];
  if (data.decimals > 0) return { base: "decimal", facets: [["fractionDigits", data.decimals]].concat(facets) };
  var digits = String(range.greatest).length - data.decimals;
  return { base: digits <= 9 ? "int" : digits <= 18 ? "long" : "integer", facets: facets };
}

/** Of the integer that a number is stored as. */
function rangeOf(data) {
  var code = data.structure, isSigned = [1, 3, 5, 23, 27, 100, 102].indexOf(code) < 0;
  if (BINARY_TYPES[code] || data.bit_length) {
    var size = 2n ** BigInt((data.bit_length || data.length * 8) - (isSigned ? 1 : 0));
    return { least: isSigned ? -size : 0n, greatest: size - 1n };
  }
  var packedDigits = (data.extras && data.extras.digits) || data.length * 2 - 1;
  var digits = code > 100 ? packedDigits : data.length - (code == 13 || code == 15 ? 1 : 0);
  var nines = "9".repeat(digits);
  return { least: isSigned ? "-" + nines : "0", greatest: nines };
}

function scaled(integer, decimals) {
  var text = String(integer);
  if (text == "0" || decimals == 0) return text;
  if (decimals < 0) return text + "0".repeat(-decimals);
  var digits = text.replace("-", "").padStart(decimals + 1, "0");
  return (text.charAt(0) == "-" ? "-" : "") + digits.slice(0, -decimals) + "." + digits.slice(-decimals);
}

/** A layout is a complex type of its own name. */
function writeLayoutType(out, layout) {
  writeSequence(out, layout.name, layout.isGroup ? ownMembers(layout) : [layout], layout);
}

function writeSequence(out, typeName, members, layout) {
  writeElement(out, "xsd:complexType", { name: typeName }, function () {
    writeElement(out, "xsd:sequence", {}, function () {
      members.forEach(function (member) {
        // The number of elements says as much as a DEPENDING ON field.
        if (!tableCountedBy(member, layout)) writeMember(out, member, layout);
      });
    });
  });
}

function writeMember(out, item, layout) {
  var type = item.isGroup ? null : simpleTypeOf(item);
  var isPlain = type !== null && type.facets.length == 0;
  var attributes = {
    name: item.name,
    type: isPlain ? "xsd:" + type.base : undefined,
    minOccurs: item.repeats ? item.occurs_min : undefined,
    maxOccurs: item.repeats ? item.occurs_max : undefined,
    nillable: item.nullable ? "true" : undefined
  };
  writeElement(out, "xsd:element", attributes, isPlain ? undefined : function () {
    if (item.isGroup) return writeSequence(out, undefined, ownMembers(item), layout);
    if (item.data.members) {
      var meanings = Object.keys(item.data.members).map(function (name) { return item.data.members[name] + " is " + name; });
      writeElement(out, "xsd:annotation", {}, function () { writeElement(out, "xsd:documentation", {}, meanings.join(", ")); });
    }
    writeElement(out, "xsd:simpleType", {}, function () {
      writeElement(out, "xsd:restriction", { base: "xsd:" + type.base }, function () {
        type.facets.forEach(function (facet) { writeElement(out, "xsd:" + facet[0], { value: facet[1] }); });
      });
    });
  });
}
