import { LONGEST_MILLISECONDS, type Timer, waitForPeer } from "../../support/timer.ts";

/** Starts a timer in ATP's unit, hundredths of a second. At 0 or less there is no limit, and no timer. */
export function startPeerTimer(hundredths: number, expire: () => void): Timer | undefined {
  return hundredths > 0 ? waitForPeer(hundredths * 10, expire) : undefined;
}

/** As `startPeerTimer`, but by the clock alone. */
export function startTimer(hundredths: number, expire: () => void): ReturnType<typeof setTimeout> | undefined {
  return hundredths > 0 ? setTimeout(expire, Math.min(hundredths * 10, LONGEST_MILLISECONDS)) : undefined;
}
