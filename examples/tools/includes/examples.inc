<SERVER>
/** The sites beside the tools in examples/. */
var EXAMPLES = [
  { folder: "guestbook", name: "Guest book", shows: "Forms, includes, an upload and a TypeScript module." },
  { folder: "network", name: "Network", shows: "Fetching a URL and sending mail, over sockets and HTTP." }
];
</SERVER>
