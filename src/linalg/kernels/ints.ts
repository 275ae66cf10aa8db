// Arrays of indices, for the kernels that work on patterns.
export const NONE = -1;

/** The address of an Int32Array in the arena, to be indexed as that is. Nothing checks the bounds. */
@unmanaged
export class Ints {
  @inline @operator('[]') private read(k: i32): i32 {
    return load<i32>(changetype<usize>(this) + (usize(k) << 2));
  }

  @inline @operator('[]=') private write(k: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + (usize(k) << 2), value);
  }
}

let free: usize = 0;

/** `take` hands out the room from this address on. */
export function useScratch(address: usize): void {
  free = address;
}

export function take(length: i32, value: i32 = 0): Ints {
  const array = changetype<Ints>(free);
  free += usize(length) << 2;
  for (let k = 0; k < length; k++) array[k] = value;
  return array;
}
