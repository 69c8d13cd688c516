<SERVER>
// What the tools offer in their lists. `atpc dev --tools` writes this file afresh from your site.
var toolsSite = {
  name: "Sample site",
  defines: {},
  dictionaries: [],
  serverClasses: [],
  fieldTables: [],
  services: [],
  wsdlFiles: []
};
</SERVER>
