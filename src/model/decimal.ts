// JSON and MPS numbers are decimals, and most of those are not doubles.

/** The digits and the exponent of a number written as d.ddde±x. */
function split(text: string): [digits: string, exponent: number] {
  const [mantissa, exponent] = text.split('e');
  return [mantissa.replace('.', ''), Number(exponent)];
}

const DIGITS = 40;

/** The shortest decimal that reads as `value`, less `value`. */
export function decimalRemainder(value: number): number {
  const size = Math.abs(value);
  const [written, exponent] = split(size.toExponential());
  const [held, heldExponent] = split(size.toExponential(DIGITS - 1));
  const difference = BigInt(written.padEnd(DIGITS + exponent - heldExponent, '0')) - BigInt(held);
  return Math.sign(value) * Number(`${difference}e${heldExponent - DIGITS + 1}`);
}
