// Script that makes a layout's fields with no dictionary. Needs layouts.inc and source.inc.

function constructorArguments(item) {
  var list = [
    scriptString(item.name), item.level, scriptString(item.type), item.structure, item.offset, item.length, item.decimals,
    item.bit_offset, item.bit_length, "[" + item.subscript_multipliers.join(",") + "]", item.occurs_max
  ];
  if (item.extras) list.push(JSON.stringify(item.extras));
  return list.join(", ");
}

/** `def_NAME()`, which gives the layout. */
function writeConstructors(out, layout) {
  out.open("function def_" + layout.name + "() {");
  itemsOf(layout).forEach(function (item) {
    out.line((item == layout ? "var " : "") + referenceTo(item, "def") + " = new atp.field(" + constructorArguments(item) + ");");
  });
  out.line("return def;");
  out.close("}");
}

/** `defarray_NAME(def)`, which fills in `fields`. */
function writeFieldArrays(out, layout) {
  out.open("function defarray_" + layout.name + "(def) {");
  itemsOf(layout).forEach(function (item) {
    var members = item.children.map(function (member) { return referenceTo(member, "def"); });
    if (members.length) out.line(propertyOf(item, "def", "fields") + ".push(" + members.join(", ") + ");");
  });
  out.line("return def;");
  out.close("}");
}
