export function formatNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return value > 0 ? '∞' : '−∞';
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e7);
  return (plain ? String(rounded) : rounded.toExponential()).replaceAll('-', '−');
}

export const formatCount = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

const MAX_LISTED = 5;

export function formatList(items: string[]): string {
  const more = items.length - MAX_LISTED;
  return new Intl.ListFormat('en-GB').format(
    more > 1 ? [...items.slice(0, MAX_LISTED), `${more} more`] : items,
  );
}
