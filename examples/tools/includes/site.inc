// What the tools offer in their lists. `atpc dev --tools` writes this file afresh from your site.
var toolsSite = {
  name: "Sample site",
  token: toolsTokenFor(atp.request.REMOTE_USER),
  selectOnly: isSelectOnlySet(),
  defines: {
    "=author": "$data.shop.author",
    "=book": "$data.shop.book",
    "=bargain": "$data.shop.bargain",
    "=orders_ddl": "sample/orders.ddl",
    "=orders_pm": "$orders"
  },
  dictionaries: ["=orders_ddl", "sample/orders.ddl"],
  serverClasses: [{ pathmon: "$orders", name: "ORDER-SVR" }],
  fieldTables: ["sample/stock.fml"],
  services: ["STOCK"],
  wsdlFiles: ["sample/orders.wsdl"]
};
