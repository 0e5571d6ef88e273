// Reading a map layer's JSON form.

export function valueAt({ origin, resolution, width, height, values }, x, y) {
  const column = Math.floor((x - origin[0]) / resolution);
  const row = Math.floor((y - origin[1]) / resolution);
  const inside = column >= 0 && column < width && row >= 0 && row < height;
  return inside ? values[row * width + column] : null;
}
