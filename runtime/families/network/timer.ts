/** What `setTimeout` can count. It takes anything longer for one millisecond. */
const LONGEST_MILLISECONDS = 2 ** 31 - 1;

/** Starts a timer in ATP's unit, hundredths of a second. At 0 or less there is no limit, and no timer. */
export function startTimer(hundredths: number, expire: () => void): ReturnType<typeof setTimeout> | undefined {
  return hundredths > 0 ? setTimeout(expire, Math.min(hundredths * 10, LONGEST_MILLISECONDS)) : undefined;
}
