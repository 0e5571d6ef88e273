/** The next of 1, 2 or 5 times a power of ten. */
export function roundedUp(least: number) {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((digit) => digit * decade >= least) ?? 10);
}

/** From 0 at the least value to 1 at the greatest, unless they are closer than `leastSpan`. */
export function stretched(values: number[], leastSpan: number) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return values.map((value) => 0.5 + (value - (low + high) / 2) / Math.max(high - low, leastSpan));
}
