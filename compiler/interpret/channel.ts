import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";

/** One end of a channel, in a form that can be handed to a worker. */
export interface ChannelEnd {
  port: MessagePort;
  /** Shared counts of the messages sent, one for each end. */
  counts: Int32Array;
  side: 0 | 1;
}

/** Messages between two threads, either of which can stop and wait for the next one. */
export class Channel<Received, Sent> {
  readonly #end: ChannelEnd;

  constructor(end: ChannelEnd) {
    this.#end = end;
  }

  /** Gets the messages that `receive` does not take. */
  listen(listener: (message: Received) => void): void {
    this.#end.port.on("message", listener);
  }

  send(message: Sent, transfer?: ArrayBuffer[]): void {
    const { port, counts, side } = this.#end;
    port.postMessage(message, transfer);
    Atomics.add(counts, side, 1);
    Atomics.notify(counts, side);
  }

  /** Blocks the thread. Undefined if nothing comes within the time. */
  receive(milliseconds: number = Infinity): Received | undefined {
    const { port, counts, side } = this.#end;
    for (;;) {
      const count = Atomics.load(counts, 1 - side);
      const received = receiveMessageOnPort(port);
      if (received) return received.message;
      if (Atomics.wait(counts, 1 - side, count, milliseconds) === "timed-out") return undefined;
    }
  }
}
