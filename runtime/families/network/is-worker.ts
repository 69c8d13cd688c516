export function isWorker(): boolean {
  return (globalThis as { navigator?: { userAgent: string } }).navigator?.userAgent === "Cloudflare-Workers";
}
