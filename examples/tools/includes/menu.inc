<SERVER>
var TOOLS = [
  { path: "sql/query.atp", label: "Query", name: "SQL Query Tool", does: "Run a statement, page through its rows, export them, and take a script to paste." },
  { path: "sql/explorer.atp", label: "Catalog", name: "Catalog Explorer", does: "See tables, views, columns, keys and indexes, and build a query over them." },
  { path: "dview/", label: "dview", name: "dview", does: "See a dictionary's layouts byte by byte, and take their atp.field constructors." },
  { path: "forms/", label: "Forms", name: "HTML Forms Generator", does: "Turn a request and a reply layout into a page that sends to a server class." },
  { path: "jud/", label: "jud", name: "jud", does: "Fill in FML fields, call a TUXEDO service and read its reply." },
  { path: "wsdl/wizard.atp", label: "WSDL Wizard", name: "WSDL Wizard", does: "Write WSDL 1.1 for a service from its DDL layouts." },
  { path: "wsdl/viewer.atp", label: "WSDL Viewer", name: "WSDL Viewer", does: "Read a WSDL's services, operations and messages, with a sample request." }
];

function isCurrentTool(tool) {
  return atp.request.SCRIPT_NAME.indexOf("/" + tool.path) >= 0;
}
</SERVER>
