/** digits × 10^exponent. */
export interface Decimal {
  readonly digits: bigint;
  readonly exponent: number;
}

/** The heap for a decimal in a list, with the BigInt of its digits. */
export const BYTES_A_DECIMAL = 112;

/** The decimal that a finite number prints as. */
export function toDecimal(value: number): Decimal {
  if (Number.isSafeInteger(value)) return { digits: BigInt(value), exponent: 0 };
  const [mantissa, power] = value.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(power) - fraction.length };
}

export const toNumber = ({ digits, exponent }: Decimal): number => Number(`${digits}e${exponent}`);

/** The decimal times 10^places, which must be a whole number. */
export const shifted = ({ digits, exponent }: Decimal, places: number): bigint =>
  digits * 10n ** BigInt(exponent + places);

/** The fewest places by which a shift makes all of them whole. */
export const placesOf = (decimals: readonly Decimal[]): number =>
  decimals.reduce((most, { exponent }) => Math.max(most, -exponent), 0);

export function add(a: Decimal, b: Decimal): Decimal {
  const exponent = Math.min(a.exponent, b.exponent);
  return { digits: shifted(a, -exponent) + shifted(b, -exponent), exponent };
}

export const multiply = (a: Decimal, b: Decimal): Decimal => ({
  digits: a.digits * b.digits,
  exponent: a.exponent + b.exponent,
});

export const abs = (value: bigint): bigint => (value < 0n ? -value : value);
export const signOf = (value: bigint): number => (value > 0n ? 1 : value < 0n ? -1 : 0);

/** The length in bits, rounded up to a multiple of 4. */
export const bitsOf = (value: bigint): number => 4 * abs(value).toString(16).length;

/** top / bottom as a double, even where neither fits in one. */
export function quotient(top: bigint, bottom: bigint): number {
  const places = Math.max(0, 25 + Math.ceil((bitsOf(bottom) - bitsOf(top)) * Math.log10(2)));
  return toNumber({ digits: (top * 10n ** BigInt(places)) / bottom, exponent: -places });
}

/** Doubles in proportion to the integers, the largest of magnitude 1. */
export function normalised(integers: readonly bigint[]): Float64Array {
  const largest = integers.reduce((most, value) => (abs(value) > most ? abs(value) : most), 1n);
  return Float64Array.from(integers, (value) => (value === 0n ? 0 : quotient(value, largest)));
}
