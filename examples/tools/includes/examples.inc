<SERVER>
/** The sites beside the tools in examples/. */
var EXAMPLES = [
  { folder: "guestbook", name: "Guest book", shows: "Forms, includes, an upload and a TypeScript module." },
  { folder: "homebank", name: "Home banking", shows: "Accounts, statements and transfers, in SQL with transactions." },
  { folder: "pathway", name: "Pathway", shows: "Messages filled from DDL layouts and sent to server classes." },
  { folder: "tuxedo", name: "TUXEDO", shows: "FML buffers and views, sent to services." },
  { folder: "xml", name: "XML", shows: "A posted order stored in the database, and rows returned as XML." },
  { folder: "soap", name: "SOAP", shows: "A service and its client, on a library written in script." },
  { folder: "network", name: "Network", shows: "Fetching a URL and sending mail, over sockets and HTTP." }
];
</SERVER>
