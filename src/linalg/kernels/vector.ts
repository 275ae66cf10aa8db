export function clear(at: usize, bytes: usize): void {
  // memory.fill leaves WebAssembly for the runtime, which only pays on long stretches.
  if (bytes > 2048) {
    memory.fill(at, 0, bytes);
    return;
  }
  const zero = f64x2.splat(0);
  for (const end = at + bytes; at < end; at += 16) v128.store(at, zero);
}
