export interface Slab {
  bytes: Uint8Array;
  view: DataView;
}

const FIRST_BYTES = 64 * 1024;
const MOST_IDLE_BYTES = 32 * 1024 * 1024;

// Idle slabs belong to no request. They hold old bytes, but only what a page has written is ever exposed.
const idle: Slab[] = [];
let idleBytes = 0;

export function makeSlab(size: number): Slab {
  const bytes = new Uint8Array(size);
  return { bytes, view: new DataView(bytes.buffer) };
}

export function takeSlab(): Slab {
  const slab = idle.pop();
  if (!slab) return makeSlab(FIRST_BYTES);
  idleBytes -= slab.bytes.length;
  return slab;
}

export function returnSlab(slab: Slab): void {
  if (idleBytes + slab.bytes.length > MOST_IDLE_BYTES) return;
  idleBytes += slab.bytes.length;
  idle.push(slab);
}
