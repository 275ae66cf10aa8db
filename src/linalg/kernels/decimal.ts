// JSON numbers to correctly rounded doubles. The text must end in 32 zero bytes.
import { GREATEST_POWER, leadingBits, MIN_POWER, tabulatePowers } from './powers-of-ten';

const ZERO = 0x30;
const COMMA: u8 = 0x2c;
/** Every number of this many digits fits in 64 bits. */
const SAFE_DIGITS = 19;

// prettier-ignore
const WHOLE_TENS = memory.data<u64>([
  1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000, 10000000000, 100000000000,
  1000000000000, 10000000000000, 100000000000000, 1000000000000000, 10000000000000000,
]);
// prettier-ignore
const EXACT_TENS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
  1e20, 1e21, 1e22,
]);

/** Vector constants, which V8 loads faster than it builds: two for nonDigits, then weights 10, 100 and 10000. */
const PATTERNS = memory.data<u32>([0x46464646, 0x76767676, 0x0a010a01, 0x00010064, 0x00012710]);
/** The 16 bytes from offset k keep the values of the last k digits of 16. */
const LAST_DIGITS = memory.data<u32>([0, 0, 0, 0, 0x0f0f0f0f, 0x0f0f0f0f, 0x0f0f0f0f, 0x0f0f0f0f]);

function digitAt(at: usize): u32 {
  return <u32>load<u8>(at) - ZERO;
}

function wholeTen(power: i32): u64 {
  return load<u64>(WHOLE_TENS + 8 * power);
}

function skipSpace(at: usize): usize {
  for (let c: u32 = load<u8>(at); c <= 0x20 && (c == 0x20 || c == 0x0a || c == 0x0d || c == 0x09);)
    c = load<u8>(++at);
  return at;
}

/** A bit for each of 16 bytes that is not a digit. */
function nonDigits(at: usize): i32 {
  // Adding 0x46 carries the digits, and only them, to the ten greatest signed bytes.
  const moved = i8x16.add(v128.load(at), v128.load32_splat(PATTERNS));
  return i8x16.bitmask(i8x16.gt_s(v128.load32_splat(PATTERNS, 4), moved));
}

/** The value of the `count` digits, at most 16, that end just before `end`. */
function digitsBefore(end: usize, count: i32): u64 {
  const digits = v128.and(v128.load(end - 16), v128.load(LAST_DIGITS + count));
  const twos = i16x8.shr_u(i16x8.mul(digits, v128.load32_splat(PATTERNS, 8)), 8);
  const fours = i32x4.dot_i16x8_s(twos, v128.load32_splat(PATTERNS, 12));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), v128.load32_splat(PATTERNS, 16));
  const both = <u64>i64x2.extract_lane(eights, 0);
  return (both & 0xffffffff) * 100000000 + (both >> 32);
}

/**
 * The double nearest to every number from w × 10^power up to (w + 1) × 10^power if `cut`, else to the first
 * alone; or NaN if that is too close to call. After Eisel and Lemire, with one 64-bit product.
 */
function nearest(w: u64, power: i32, cut: bool): f64 {
  if (power < MIN_POWER || power > GREATEST_POWER) return NaN;
  const shift = clz(w);
  const a = w << shift;
  const b = leadingBits(power);
  const product =
    (a >> 32) * (b >> 32) + (((a >> 32) * (b & 0xffffffff)) >> 32) + (((a & 0xffffffff) * (b >> 32)) >> 32);
  // The true product is less than 4 above this one, and cut digits add less than 16. Halving keeps it signed.
  const least = <i64>(product >> 1);
  const rounded = <f64>least;
  if (rounded != <f64>(least + (cut ? 11 : 3))) return NaN;
  const twos = <i64>((217706 * power) >> 16) + 2 - <i64>shift;
  const bits = reinterpret<i64>(rounded);
  const exponent = (bits >> 52) + twos;
  return exponent < 1 || exponent > 2046 ? NaN : reinterpret<f64>(bits + (twos << 52));
}

function scale(w: u64, power: i32): f64 {
  // Clinger's case: both factors are exact, so one operation rounds once.
  if (w < 100000000000000 && <u32>(power + 22) <= 44) {
    const ten = load<f64>(EXACT_TENS + 8 * abs(power));
    return power < 0 ? <f64>(<i64>w) / ten : <f64>(<i64>w) * ten;
  }
  return w == 0 ? 0 : inline.always(nearest(w, power, false));
}

/** For digits, with or without a point, too many for 64 bits. `power` is that of the last one. */
function scaleLong(at: usize, end: usize, power: i32): f64 {
  let w: u64 = 0;
  for (; at < end; at++) {
    if (digitAt(at) > 9) continue;
    if (w < 1000000000000000000) w = 10 * w + digitAt(at);
    else power++;
  }
  return w < 1000000000000000000 ? scale(w, power) : nearest(w, power, true);
}

/**
 * Reads numbers separated by commas into `out`, and returns how many. It stops before anything else, and
 * before the rare number that it cannot round for certain. `cursor` holds the offset into `text`, and is left
 * just after the last number read.
 */
export function scanNumbers(text: usize, cursor: usize, out: usize): i32 {
  if (leadingBits(0) == 0) tabulatePowers();
  let done = text + load<u32>(cursor);
  let count = 0;
  for (let at = done; ; at++) {
    at = inline.always(skipSpace(at));
    const negative = <usize>(load<u8>(at) == 0x2d);
    const first = at + negative;
    let w: u64 = digitAt(first);
    if (w > 9) break;
    for (at = first + 1; digitAt(at) <= 9; at++) w = 10 * w + digitAt(at);
    const whole = <i32>(at - first);
    if (whole > 1 && digitAt(first) == 0) break;
    let fits = whole <= SAFE_DIGITS;
    let power = 0;

    if (load<u8>(at) == 0x2e) {
      const point = ++at;
      const places = ctz(inline.always(nonDigits(at)) | (inline.always(nonDigits(at + 16)) << 16));
      if (places == 0) break;
      const tail = min(places, 16);
      const head = places - tail;
      w = w * wholeTen(head) + inline.always(digitsBefore(at + head, head));
      // Leading zeros take no room: 1843 and 16 more digits still fit.
      fits = <bool>(
        ((<i32>(whole + places <= SAFE_DIGITS)) | ((<i32>(whole + head < 17)) & (<i32>(w < 1844))))
      );
      at += places;
      w = w * wholeTen(tail) + inline.always(digitsBefore(at, tail));
      if (places == 32) while (digitAt(at) <= 9) at++;
      power = <i32>(point - at);
    }
    const end = at;

    if ((load<u8>(at) | 0x20) == 0x65) {
      const sign = load<u8>(++at);
      if (sign == 0x2d || sign == 0x2b) at++;
      const from = at;
      let exponent = 0;
      for (; digitAt(at) <= 9; at++) exponent = 10 * exponent + digitAt(at);
      if (at == from || at - from > 4) break;
      power += sign == 0x2d ? -exponent : exponent;
    }

    const value = fits ? inline.always(scale(w, power)) : scaleLong(first, end, power);
    if (value != value) break;
    store<u64>(out + ((<usize>count) << 3), reinterpret<u64>(value) | ((<u64>negative) << 63));
    count++;
    done = at;
    if (load<u8>(at) != COMMA && load<u8>((at = skipSpace(at))) != COMMA) break;
  }
  store<u32>(cursor, done - text);
  return count;
}

/** How many commas and colons the text has. */
export function countSeparators(at: usize, length: usize): i32 {
  let total = i32x4.splat(0);
  for (const end = at + length; at < end;) {
    // A byte can count to 255.
    const stop = at + min<usize>(end - at, 255 * 16);
    let counts = i8x16.splat(0);
    for (; at < stop; at += 16) {
      const bytes = v128.load(at);
      counts = i8x16.sub(
        counts,
        v128.or(i8x16.eq(bytes, i8x16.splat(COMMA)), i8x16.eq(bytes, i8x16.splat(0x3a))),
      );
    }
    total = i32x4.add(total, i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(counts)));
  }
  return (
    i32x4.extract_lane(total, 0) +
    i32x4.extract_lane(total, 1) +
    i32x4.extract_lane(total, 2) +
    i32x4.extract_lane(total, 3)
  );
}
