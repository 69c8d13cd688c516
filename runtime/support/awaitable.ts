/** A result that is there already, or will be. Interpreted mode, which blocks, only ever sees the former. */
export type Awaitable<T> = T | Promise<T>;

/** Goes on with `value` at once if it is there, else when it arrives. Lets one method serve both modes. */
export function after<T, U>(value: Awaitable<T>, next: (value: T) => Awaitable<U>): Awaitable<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}
