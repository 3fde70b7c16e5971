// docs/storage-format.md defines these bytes. A change needs a new version, and the old decoder stays.
import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import { ByteReader, bytesOf, ByteWriter, CorruptDataError, MAX_INTEGER_BYTES } from './bytes';
import { allocateSeries, type Series } from './series';

export { CorruptDataError };

const VERSION = 1;
const MAX_SAMPLES = 16_384;
const MAX_BODY_BYTES = (2 * MAX_SAMPLES + 4) * MAX_INTEGER_BYTES;
const ANY_FLOAT = -1;
const POWERS_OF_TEN = Array.from({ length: 19 }, (_, exponent) => Number(`1e${exponent}`));
/** Leaves room for the difference of two scaled values. */
const MAX_SCALED = 2 ** 51;

// Runs and Huffman codes find all that there is in deltas, so the slow search for matches is off.
const DEFLATE = { strategy: constants.Z_RLE, windowBits: 9, memLevel: 6, chunkSize: 4000 };
const scratch = new Uint8Array(MAX_BODY_BYTES);

export function encodeChunk({ times, values }: Series): Buffer {
  if (times.length === 0 || times.length > MAX_SAMPLES) {
    throw new RangeError(`A chunk holds 1 to ${MAX_SAMPLES} samples, not ${times.length}.`);
  }
  const writer = new ByteWriter(scratch);
  const decimals = exactDecimals(values);
  writer.integer(times.length);
  writeTimes(writer, times);
  writer.integer(decimals);
  if (decimals === ANY_FLOAT) writeFloats(writer, values);
  else writeScaled(writer, values, POWERS_OF_TEN[decimals]);
  return Buffer.concat([Uint8Array.of(VERSION), deflateRawSync(scratch.subarray(0, writer.length), DEFLATE)]);
}

/** Gives a valid series or throws CorruptDataError, whatever the bytes are. */
export function decodeChunk(chunk: Uint8Array): Series {
  if (chunk[0] !== VERSION) throw new CorruptDataError(`Chunk version ${chunk[0]} is unknown to this Labwatch.`);
  const reader = new ByteReader(inflate(chunk.subarray(1)));
  const count = reader.integer();
  if (count < 1 || count > MAX_SAMPLES) throw new CorruptDataError(`A chunk claims ${count} samples.`);
  const series = allocateSeries(count);
  readTimes(reader, series.times);
  const decimals = reader.integer();
  if (decimals === ANY_FLOAT) readFloats(reader, series.values);
  else readScaled(reader, series.values, POWERS_OF_TEN[decimals]);
  if (!reader.finished) throw new CorruptDataError('A chunk has bytes past its end.');
  for (let i = 0; i < count; i++) {
    if (!Number.isFinite(series.values[i])) throw new CorruptDataError('A chunk holds a value that is not finite.');
  }
  return series;
}

function inflate(bytes: Uint8Array): Uint8Array {
  try {
    return inflateRawSync(bytes, { maxOutputLength: MAX_BODY_BYTES, chunkSize: 4000 });
  } catch (cause) {
    throw new CorruptDataError('A chunk cannot be inflated.', { cause });
  }
}

/** The largest step that every time lies on, so that a millisecond clock pays nothing for its zeros. */
function commonStep(times: Float64Array): number {
  let step = 0;
  for (let i = 1; i < times.length && step !== 1; i++) {
    let other = times[i] - times[i - 1];
    if (other === step) continue;
    while (other > 0) [step, other] = [other, step % other];
  }
  return step || 1;
}

function writeTimes(writer: ByteWriter, times: Float64Array): void {
  const step = commonStep(times);
  writer.integer(times[0]);
  writer.integer(step);
  for (let i = 1, previous = 0; i < times.length; i++) {
    const delta = (times[i] - times[i - 1]) / step;
    writer.integer(delta - previous);
    previous = delta;
  }
}

function readTimes(reader: ByteReader, times: Float64Array): void {
  times[0] = reader.integer();
  const step = reader.integer();
  for (let i = 1, delta = 0; i < times.length; i++) {
    delta += reader.integer();
    times[i] = times[i - 1] + delta * step;
    if (!(times[i] > times[i - 1] && times[i] <= Number.MAX_SAFE_INTEGER)) {
      throw new CorruptDataError("A chunk's times do not rise.");
    }
  }
}

/** The fewest decimals with which every value comes back bit for bit. */
function exactDecimals(values: Float64Array): number {
  const decimals = POWERS_OF_TEN.findIndex((scale) => {
    for (let i = 0; i < values.length; i++) {
      // Adding zero turns -0 into the 0 that the decoder would give.
      const scaled = Math.round(values[i] * scale) + 0;
      if (Math.abs(scaled) > MAX_SCALED || !Object.is(scaled / scale, values[i])) return false;
    }
    return true;
  });
  return decimals < 0 ? ANY_FLOAT : decimals;
}

function writeScaled(writer: ByteWriter, values: Float64Array, scale: number): void {
  for (let i = 0, previous = 0; i < values.length; i++) {
    const scaled = Math.round(values[i] * scale);
    writer.integer(scaled - previous);
    previous = scaled;
  }
}

function readScaled(reader: ByteReader, values: Float64Array, scale: number): void {
  for (let i = 0, scaled = 0; i < values.length; i++) {
    scaled += reader.integer();
    values[i] = scaled / scale;
  }
}

/** Neighbours share their high bytes, so each byte position gets a run of its own, XORed with the previous value. */
function writeFloats(writer: ByteWriter, values: Float64Array): void {
  const source = bytesOf(values);
  for (let position = 0; position < 8; position++) {
    const plane = writer.reserve(values.length);
    for (let i = 0, previous = 0; i < plane.length; i++) {
      plane[i] = source[i * 8 + position] ^ previous;
      previous = source[i * 8 + position];
    }
  }
}

function readFloats(reader: ByteReader, values: Float64Array): void {
  const target = bytesOf(values);
  for (let position = 0; position < 8; position++) {
    const plane = reader.take(values.length);
    for (let i = 0, byte = 0; i < plane.length; i++) target[i * 8 + position] = byte ^= plane[i];
  }
}
