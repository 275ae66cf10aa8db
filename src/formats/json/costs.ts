// The most heap that V8 takes for each part of a JSON value.

/** An array with the 17 slots of its first push, an object, or a typed array with its Table. */
export const CONTAINER_BYTES = 192;
/** A number in an array that holds other things too. */
export const BOXED_BYTES = 16;
/** The part of an entry's PUSHED_BYTES that is garbage once its array has stopped growing. */
export const OUTGROWN_BYTES = 8;

/** A slot, a boxed number, and the hidden class that a new name brings. */
const FIELD_BYTES = 192;
/** A name such as "1000" is an index to V8, which makes room for all the smaller ones. */
const INDEX_BYTES = 16 * 1024;

/** Beyond the name as it was read. V8 keeps its own copy of that. */
export function fieldBytes(key: string): number {
  const first = key.charCodeAt(0);
  return (first >= 0x30 && first <= 0x39 ? INDEX_BYTES : FIELD_BYTES) + 2 * key.length;
}
