import type { Server } from "./server.ts";

export const loopbackServer: Server = { send: ({ request }) => ({ reply: request.slice() }) };
