export { HTTP } from "./http.ts";
export { HTTPWithXML } from "./http-with-xml.ts";
export { httpService } from "./http-service.ts";
export { socket } from "./socket.ts";
export { socketService } from "./socket-service.ts";
