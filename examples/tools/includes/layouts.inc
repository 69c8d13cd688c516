// A message layout as a tree of plain items, for the tools that walk one.

/** What atp.describe gives, and: `path`, the names from the layout down; `tables`, the items that need a subscript. */
function readLayout(ddlField, parent) {
  var item = atp.describe(ddlField);
  item.path = parent ? parent.path.concat(item.name) : [item.name];
  item.tables = (parent ? parent.tables : []).concat(item.repeats ? [item] : []);
  item.children = item.fields.map(function (member) { return readLayout(member, item); });
  // A nullable field is a group of an indicator and a value, but is read and written as one.
  item.isGroup = item.structure < 0 && !item.nullable;
  item.data = item.nullable ? item.children[1] : item;
  return item;
}

/** The item and all within it, in the dictionary's order. */
function itemsOf(item) {
  return [item].concat(item.children.flatMap(itemsOf));
}

/** The members that have bytes of their own. */
function ownMembers(group) {
  return group.children.filter(function (member) { return !member.redefines; });
}

/** The item that an OCCURS DEPENDING ON names; undefined for any other table. */
function counterOf(table, layout) {
  return itemsOf(layout).find(function (item) { return item.path.slice(1).join(".") === table.depending_on; });
}

/** The table whose rows this item counts, if any. */
function tableCountedBy(item, layout) {
  var path = item.path.slice(1).join(".");
  return itemsOf(layout).find(function (table) { return table.depending_on === path; });
}

/** "text", "number", "float", "complex", "logical" or "enum", for an item that is no group. */
function kindOf(item) {
  var data = item.data, code = data.structure;
  if (data.members) return "enum";
  if (code == 0 || code == 24 || (code >= 32 && code <= 77)) return "text";
  if (code == 8 || code == 10) return "float";
  if (code == 9) return "complex";
  return code >= 17 && code <= 21 ? "logical" : "number";
}

/** How many characters a text item holds. A VARCHAR starts with its length. */
function roomOf(item) {
  return item.data.length - (item.data.structure == 24 ? 2 : 0);
}

/** `customer_no` as "Customer no", unless the dictionary gives a HEADING. */
function labelOf(item) {
  var words = item.name.replace(/_/g, " ");
  return item.data.heading ? item.data.heading.replace(/\//g, " ") : words.charAt(0).toUpperCase() + words.slice(1);
}

/** Script that reaches the item from the variable that holds its layout. */
function referenceTo(item, variable) {
  return variable + item.path.slice(1).map(function (name) {
    return /^[a-z_]\w*$/.test(name) ? "." + name : "[" + scriptString(name) + "]";
  }).join("");
}

/** Script for a fixed property of the item, which a member of that name would hide. */
function propertyOf(item, variable, property) {
  var isHidden = item.children.some(function (member) { return member.name == property; });
  return (isHidden ? "atp.describe(" + referenceTo(item, variable) + ")" : referenceTo(item, variable)) + "." + property;
}
