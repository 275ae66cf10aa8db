// The leading 64 bits of each power of ten that a double can need, rounded down.
export const MIN_POWER = -326;
export const GREATEST_POWER = 308;

const LEADING_BITS = memory.data(8 * (GREATEST_POWER - MIN_POWER + 1));
/** A whole number in 32-bit limbs, wide enough that 64 bits remain after dividing by 5^326. */
const LIMBS = 28;
const BIG = memory.data(4 * LIMBS);

const limb = (k: i32): u64 => load<u32>(BIG + 4 * k);

function record(power: i32): void {
  let k = LIMBS - 1;
  while (limb(k) == 0) k--;
  const top = (limb(k) << 32) | limb(k - 1);
  const shift = clz(top);
  store<u64>(LEADING_BITS + 8 * (power - MIN_POWER), (top << shift) | (limb(k - 2) >> (32 - shift)));
}

/** Powers of ten and of five have the same leading bits, and repeated floor division stays an exact floor. */
export function tabulatePowers(): void {
  memory.fill(BIG, 0, 4 * LIMBS);
  store<u32>(BIG + 8, 1);
  for (let power = 0; power <= GREATEST_POWER; power++) {
    record(power);
    for (let k = 0, carry: u64 = 0; k < LIMBS; k++, carry >>= 32) {
      carry += 5 * limb(k);
      store<u32>(BIG + 4 * k, <u32>carry);
    }
  }
  memory.fill(BIG, 0, 4 * LIMBS);
  store<u32>(BIG + 4 * (LIMBS - 1), 1 << 31);
  for (let power = -1; power >= MIN_POWER; power--) {
    for (let k = LIMBS - 1, rest: u64 = 0; k >= 0; k--, rest %= 5) {
      rest = (rest << 32) | limb(k);
      store<u32>(BIG + 4 * k, <u32>(rest / 5));
    }
    record(power);
  }
}

/** Zero until the table is made. */
export function leadingBits(power: i32): u64 {
  return load<u64>(LEADING_BITS + 8 * (power - MIN_POWER));
}
