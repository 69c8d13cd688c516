export { HTTP } from "./http.ts";
export { httpService } from "./http-service.ts";
export { socket } from "./socket.ts";
export { socketService } from "./socket-service.ts";
