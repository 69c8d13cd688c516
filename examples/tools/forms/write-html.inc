// The HTML of a generated page: the form of the request, and what shows each reply.

/** Text for a page's source, where a backquote would start script. */
function pageText(text) {
  return atp.escapeHTML(text).replace(/\x60/g, "&#96;");
}

function backquoted(script) {
  return "\x60" + script + "\x60";
}

/** Neither tag is spelt out, since a file that has one is not included as script. */
function serverBlock(script) {
  return "\x3cSERVER>" + script + "<\/SERVER>";
}

function rowNumberOf(table) {
  return backquoted(indexOfRow(table) + " + 1");
}

/**
 * Lays out an item. `side` has the layout, `members(group)`, `count(table)` as script, `cell(item, label)` for a table,
 * `single(item, label)` for an item alone, and the lines that `start(label)` and `end` a group.
 */
function writeItem(out, item, side) {
  var label = pageText(labelOf(item));
  if (!item.repeats) return writeOccurrence(out, item, label, side);
  var columns = item.isGroup ? side.members(item) : [item];
  var isFlat = !item.isGroup || columns.every(function (column) { return !column.isGroup && !column.repeats; });
  if (isFlat) {
    out.open("<table>");
    if (item.isGroup) out.line("<caption>" + label + "</caption>");
    out.line("<tr><th>#</th>" + columns.map(function (column) { return "<th>" + pageText(labelOf(column)) + "</th>"; }).join("") + "</tr>");
  }
  out.open(serverBlock(loopOver(item, side.count(item))));
  if (isFlat) {
    out.open("<tr>");
    out.line('<th scope="row">' + rowNumberOf(item) + "</th>");
    columns.forEach(function (column) {
      out.line("<td>" + side.cell(column, pageText(labelOf(column)) + " " + rowNumberOf(item)) + "</td>");
    });
    out.close("</tr>");
  } else writeOccurrence(out, item, label + " " + rowNumberOf(item), side);
  out.close(serverBlock("}"));
  if (isFlat) out.close("</table>");
}

function writeOccurrence(out, item, label, side) {
  if (!item.isGroup) return out.line(side.single(item, label));
  if (item.level > 0) out.open(side.start(label));
  side.members(item).forEach(function (member) { writeItem(out, member, side); });
  if (item.level > 0) out.close(side.end);
}

function requestSide(layout) {
  return {
    members: function (group) {
      return ownMembers(group).filter(function (member) { return !tableCountedBy(member, layout); });
    },
    count: function (table) { return propertyOf(table, variableOf(layout), "occurs_max"); },
    cell: function (item, label) { return controlFor(item, ' aria-label="' + label + '"'); },
    single: function (item, label) { return "<label><span>" + label + "</span> " + controlFor(item, "") + "</label>"; },
    start: function (label) { return "<fieldset><legend>" + label + "</legend>"; },
    end: "</fieldset>"
  };
}

function controlFor(item, attributes) {
  var data = item.data, kind = kindOf(item);
  // A value in every row would count as a row filled in.
  var initial = item.tables.some(function (table) { return table.depending_on; }) ? null : data.value;
  var value = "entered(" + inputNameScript(item) + (initial === null ? "" : ", " + scriptString(initial)) + ")";
  attributes = ' name="' + inputNameOf(item, backquoted) + '"' + attributes;
  if (kind == "logical" && !item.nullable) {
    return '<input type="checkbox"' + attributes + ' value="1" ' + backquoted(value + ' == "1" ? "checked" : ""') + ">";
  }
  if (kind == "enum" || kind == "logical") {
    var members = data.members || { no: 0, yes: 1 };
    var options = Object.keys(members).map(function (name) {
      var selected = backquoted(value + ' == "' + members[name] + '" ? "selected" : ""');
      return '<option value="' + members[name] + '" ' + selected + ">" + pageText(name) + "</option>";
    });
    var mayBeBlank = item.nullable || item.tables.length > 0;
    return "<select" + attributes + ">" + (mayBeBlank ? "<option></option>" : "") + options.join("") + "</select>";
  }
  if (kind == "text") attributes += ' maxlength="' + roomOf(item) + '" size="' + Math.min(roomOf(item), 40) + '"';
  else attributes += ' pattern="' + patternOf(item) + '" size="12"';
  return "<input" + attributes + ' value="' + backquoted(value) + '">';
}

function replySide(layout) {
  function show(item) {
    var script = "reply.getData(" + placeOf(item, layout) + ")";
    if (kindOf(item) == "enum") {
      var names = Object.keys(item.data.members).map(function (name) { return '"' + item.data.members[name] + '": ' + scriptString(name); });
      script = "nameOf(" + script + ", { " + names.join(", ") + " })";
    }
    return backquoted(item.nullable ? script + ' ?? ""' : script);
  }
  return {
    members: ownMembers,
    count: function (table) {
      var most = propertyOf(table, variableOf(layout), "occurs_max");
      if (!table.depending_on) return most;
      return "Math.min(Number(reply.getData(" + placeOf(counterOf(table, layout), layout) + ")), " + most + ")";
    },
    cell: show,
    single: function (item, label) { return '<p class="field"><span>' + label + "</span> <b>" + show(item) + "</b></p>"; },
    start: function (label) { return "<section><h3>" + label + "</h3>"; },
    end: "</section>"
  };
}
