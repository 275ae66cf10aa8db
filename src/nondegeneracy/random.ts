/** A fixed sequence in (0, 1), so that the same request always takes the same route. */
export function seededRandom(): () => number {
  const MODULUS = 2 ** 31 - 1;
  let state = 20_110_910;
  return () => (state = (state * 48_271) % MODULUS) / MODULUS;
}
