// A library in the style of the period: a class factory, mixins, added methods, SQL helpers and a class for each table.

const CORE = `var App = { version: "1.4" };
Object.extend = function (to, from) { for (var key in from) to[key] = from[key]; return to; };
String.prototype.strip = function () { return this.replace(/^\\s+|\\s+$/g, ""); };
Array.prototype.each = function (fn, self) { for (var i = 0; i < this.length; i++) fn.call(self, this[i], i); };
function toArray(list, from) { return Array.prototype.slice.call(list, from || 0); }
function bind(fn, self) {
  var first = toArray(arguments, 2);
  return function () { return fn.apply(self, first.concat(toArray(arguments))); };
}
var Class = {
  create: function (parent) {
    function Made() { this.initialize.apply(this, arguments); }
    function Link() {}
    if (parent) { Link.prototype = parent.prototype; Made.prototype = new Link(); }
    for (var i = 1; i < arguments.length; i++) Object.extend(Made.prototype, arguments[i]);
    return Made;
  }
};
var Enumerable = {
  collect: function (fn) { var all = []; this.each(function (item, i) { all.push(fn(item, i)); }); return all; },
  inject: function (sum, fn) { this.each(function (item) { sum = fn(sum, item); }); return sum; },
  invoke: function (name) {
    var args = toArray(arguments, 1);
    return this.collect(function (item) { return item[name].apply(item, args); });
  }
};
var Observable = {
  on: function (name, fn) { (this.handlers[name] = this.handlers[name] || []).push(fn); return this; },
  fire: function (name, value) { (this.handlers[name] || []).each(function (fn) { fn.call(this, value); }, this); }
};
var List = Class.create(null, Enumerable, {
  initialize: function () { this.items = []; },
  add: function (item) { this.items.push(item); },
  each: function (fn) { this.items.each(fn); }
});
var Db = {
  eachRow: function (cursor, fn) { while (cursor.next()) fn(cursor.column_value); cursor.close(); },
  entries: function (from, fn) {
    var cursor = new atp.SQL("select id, owner, amount from entry where id >= ? order by id browse access");
    cursor.execute(from);
    Db.eachRow(cursor, fn);
  }
};
var Model = Class.create(null, Observable, {
  initialize: function (fields) { this.handlers = {}; this.fields = Object.extend({}, fields); },
  get: function (name) { return this.fields[name]; },
  set: function (name, value) { this.fields[name] = value; this.fire("change", name); return this; }
});
App.Model0 = Model;
`;

/** Classes inherit in chains of five, and each makes objects of the one before it. */
function model(n: number): string {
  const parent = n % 5 === 1 ? "Model" : `App.Model${n - 1}`;
  return `App.Model${n} = Class.create(${parent}, Observable, {
  initialize: function (fields) {
    ${parent}.prototype.initialize.apply(this, arguments);
    this.changes${n} = 0;
    this.on("change", bind(this.count${n}, this, ${n}));
  },
  count${n}: function (step) { this.changes${n} += step; },
  label: function () { return "${n}: " + String(this.get("owner")).strip(); },
  related${n}: function () { return new App.Model${n - 1}(this.fields); },
  total${n}: function (list) { return list.inject(0, function (sum, item) { return sum + Number(item.get("amount")); }); }
});
App.Model${n}.find = function (from) {
  var list = new List();
  Db.entries(from, function (row) { list.add(new App.Model${n}({ id: row[0], owner: row[1] }).set("amount", row[2])); });
  return list;
};
function report${n}(from) {
  var list = App.Model${n}.find(from);
  return list.invoke("label").join(", ") + " = " + new App.Model${n}().total${n}(list).toFixed(2);
}
`;
}

/** Marks each copy of the library in a build. It is in no function, whose text a build may keep for printing. */
export const MARK = "Ledger library, all rights reserved";

/** An include of at least this many bytes, and how many `reportN` functions it has. */
export function generateLibrary(bytes: number): { text: string; reports: number } {
  let script = `${CORE}App.notice = "${MARK}";\n`;
  let reports = 0;
  do script += model(++reports);
  while (script.length < bytes);
  return { text: `<SERVER>\n${script}</SERVER>`, reports };
}
