// Readers of the files that maps are exported as, written from their specifications.
import assert from "node:assert/strict";
import { inflateSync } from "node:zlib";

export function fromTop({ width, height, values }) {
  return values.map((_, i) => values[(height - 1 - Math.floor(i / width)) * width + (i % width)]);
}

function predicted(filter, left, up, corner) {
  const distance = (value) => Math.abs(left + up - corner - value);
  const paeth = [left, up, corner].reduce((best, next) =>
    distance(next) < distance(best) ? next : best,
  );
  return [0, left, up, (left + up) >> 1, paeth][filter];
}

/** The bytes of an 8-bit PNG of grey and alpha or of colours, top row first. */
export function decodePng(file: Buffer) {
  const parts = [];
  for (let at = 8; at < file.length; at += 12 + file.readUInt32BE(at))
    if (file.toString("latin1", at + 4, at + 8) === "IDAT")
      parts.push(file.subarray(at + 8, at + 8 + file.readUInt32BE(at)));
  const [width, height] = [file.readUInt32BE(16), file.readUInt32BE(20)];
  const lines = inflateSync(Buffer.concat(parts));
  const size = file[25] === 2 ? 3 : 2;
  const stride = size * width;
  const bytes = Buffer.alloc(stride * height);
  for (let i = 0; i < bytes.length; i++) {
    const [row, column] = [Math.floor(i / stride), i % stride];
    const byte = (up, left) => (row >= up && column >= left ? bytes[i - up * stride - left] : 0);
    bytes[i] =
      lines[i + row + 1] +
      predicted(lines[row * (stride + 1)], byte(0, size), byte(1, 0), byte(1, size));
  }
  return { width, height, bytes };
}

const floats = (bytes: Buffer) =>
  Array.from({ length: bytes.length / 4 }, (_, i) => bytes.readFloatLE(4 * i));

export function decodeNpy(file: Buffer) {
  assert.equal(file.toString("latin1", 0, 8), "\x93NUMPY\x01\x00");
  const start = 10 + file.readUInt16LE(8);
  assert.equal(start % 64, 0);
  return { header: file.toString("latin1", 10, start), values: floats(file.subarray(start)) };
}

function tiffTags(file: Buffer) {
  const types = { 2: [1], 3: [2, "readUInt16LE"], 4: [4, "readUInt32LE"], 12: [8, "readDoubleLE"] };
  const directory = file.readUInt32LE(4);
  const tags = {};
  for (let i = 0; i < file.readUInt16LE(directory); i++) {
    const entry = directory + 2 + 12 * i;
    const [size, read] = types[file.readUInt16LE(entry + 2)];
    const length = file.readUInt32LE(entry + 4);
    const at = size * length > 4 ? file.readUInt32LE(entry + 8) : entry + 8;
    tags[file.readUInt16LE(entry)] = read
      ? Array.from({ length }, (_, k) => file[read](at + k * size))
      : file.toString("latin1", at, at + length - 1);
  }
  return tags;
}

/** `keys` are the GeoTIFF's, by number. `values` start with the top row. */
export function decodeGeoTiff(file: Buffer) {
  assert.equal(file.toString("latin1", 0, 4), "II*\0");
  const tags = tiffTags(file);
  assert.deepEqual([tags[258], tags[259], tags[339]], [[32], [8], [3]], "deflated floats");
  const keys = {};
  for (let at = 4; at < tags[34735].length; at += 4) {
    const [key, home, count, value] = tags[34735].slice(at, at + 4);
    keys[key] = !home
      ? value
      : count > 1
        ? tags[home].slice(value, value + count)
        : tags[home][value];
  }
  const strips = tags[273].map((at, i) => inflateSync(file.subarray(at, at + tags[279][i])));
  const [[width], [height]] = [tags[256], tags[257]];
  const values = floats(Buffer.concat(strips));
  return { width, height, scale: tags[33550], tie: tags[33922], noData: tags[42113], keys, values };
}

/** `expected` are of the JSON form, which has six digits and null for NaN. */
export function assertSameCells(actual, expected) {
  assert.equal(actual.length, expected.length);
  actual.forEach((value, i) => {
    const near = expected[i] !== null && Math.abs(value - expected[i]) <= 5.1e-6 * Math.abs(value);
    assert.ok(near || (Number.isNaN(value) && expected[i] === null), `cell ${i}: ${value}`);
  });
}
