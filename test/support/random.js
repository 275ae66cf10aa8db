/** An array of `length` values, each made from its index. */
export const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** A repeatable generator. Neighbouring seeds give unrelated streams, as each draw hashes a counter. */
export function createRandom(seed) {
  const hash = (word) => {
    word = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
    word = Math.imul(word ^ (word >>> 15), 0x735a2d97);
    return (word ^ (word >>> 15)) >>> 0;
  };
  let counter = hash(seed | 0);

  /** Strictly between `low` and `high`. */
  function uniform(low = 0, high = 1) {
    counter = (counter + 0x9e3779b9) | 0;
    return low + ((high - low) * (hash(counter) + 0.5)) / 2 ** 32;
  }

  /** Mean 0, variance 1. */
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.sin(uniform(0, 2 * Math.PI));

  /** From `low` to `high`, both included. */
  const integer = (low, high) => Math.floor(uniform(low, high + 1));

  const chance = (probability) => uniform() < probability;
  const pick = (items) => items[integer(0, items.length - 1)];

  /** A shuffled copy. */
  function shuffle(items) {
    const copy = [...items];
    for (let last = copy.length - 1; last > 0; last--) {
      const other = integer(0, last);
      [copy[last], copy[other]] = [copy[other], copy[last]];
    }
    return copy;
  }

  return { uniform, normal, integer, chance, pick, shuffle };
}
