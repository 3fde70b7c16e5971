// docs/storage-format.md defines these bytes. They are the columns as they lie in memory, so reading copies nothing.
import { countSamples, type SampleBatch } from './batch';
import { CorruptDataError } from './bytes';

const VERSION = 1;
const HEADER_BYTES = 8;
const SAMPLE_BYTES = 20;

function columnsOf({ buffer, byteOffset }: Uint8Array, count: number): SampleBatch {
  const start = byteOffset + HEADER_BYTES;
  return {
    times: new Float64Array(buffer, start, count),
    values: new Float64Array(buffer, start + 8 * count, count),
    keys: new Uint32Array(buffer, start + 16 * count, count),
  };
}

export function encodeLogEntry(batches: readonly SampleBatch[]): Buffer {
  const count = countSamples(batches);
  const entry = Buffer.alloc(HEADER_BYTES + SAMPLE_BYTES * count);
  entry[0] = VERSION;
  entry.writeUInt32LE(count, 4);
  const columns = columnsOf(entry, count);
  let offset = 0;
  for (const { keys, times, values } of batches) {
    columns.keys.set(keys, offset);
    columns.times.set(times, offset);
    columns.values.set(values, offset);
    offset += keys.length;
  }
  return entry;
}

export function decodeLogEntry(entry: Buffer): SampleBatch {
  if (entry[0] !== VERSION) throw new CorruptDataError(`Log entry version ${entry[0]} is unknown to this Labwatch.`);
  const count = (entry.length - HEADER_BYTES) / SAMPLE_BYTES;
  if (count < 0 || count !== entry.readUInt32LE(4)) throw new CorruptDataError('A log entry has the wrong length.');
  return columnsOf(entry.byteOffset % 8 === 0 ? entry : new Uint8Array(entry), count);
}
