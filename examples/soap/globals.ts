/** Where the client page finds the service. Never take this from the request: a visitor chooses its Host header. */
export function serviceUrl(): string {
  return process.env.PARTS_SERVICE_URL || `http://127.0.0.1:${process.env.PORT || 3000}/service.atp`;
}
