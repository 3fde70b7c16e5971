import { deflateRawSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BatchBuilder, CorruptDataError, decodeChunk, decodeLogEntry, encodeChunk, encodeLogEntry } from '.';

const seriesOf = (times, values) => ({ times: Float64Array.from(times), values: Float64Array.from(values) });
const bits = ({ times, values }) => [times, values].map((column) => Buffer.from(column.slice().buffer).toString('hex'));

const anyTime = fc.integer({ min: -2_208_988_800_000_000, max: 5_680_281_600_000_000 });
const anyFloat = fc.double({ noNaN: true, noDefaultInfinity: true });
const decimals = (places) => fc.integer({ min: -1e15, max: 1e15 }).map((scaled) => scaled / 10 ** places);
const times = fc.oneof(
  fc.uniqueArray(anyTime, { minLength: 1, maxLength: 200 }).map((list) => list.sort((a, b) => a - b)),
  fc
    .tuple(fc.constantFrom(1, 7, 1000, 1e6), fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 200 }))
    .map(([step, gaps]) => gaps.map((_, i) => 1.7e15 + step * gaps.slice(0, i + 1).reduce((a, b) => a + b))),
);
const values = fc.constantFrom(
  anyFloat,
  decimals(0),
  decimals(2),
  decimals(9),
  fc.constantFrom(0, -0, 1.5),
  fc.oneof(decimals(1), anyFloat),
);
const series = fc
  .tuple(times, values)
  .chain(([list, value]) =>
    fc.array(value, { minLength: list.length, maxLength: list.length }).map((all) => seriesOf(list, all)),
  );

describe('the chunk codec', () => {
  it('gives back every finite float64 and every time bit for bit', () => {
    fc.assert(
      fc.property(series, (given) => void expect(bits(decodeChunk(encodeChunk(given)))).toEqual(bits(given))),
      { seed: 1, numRuns: 1000 },
    );
  });

  it('keeps a steady two-decimal signal under a byte a sample', () => {
    const index = Array.from({ length: 1000 }, (_, i) => i);
    const steady = seriesOf(
      index.map((i) => 1.7e15 + i * 1e6),
      index.map((i) => Math.round(2000 + 300 * Math.sin(i / 20)) / 100),
    );
    expect(encodeChunk(steady).length).toBeLessThan(1000);
  });

  // Written from docs/storage-format.md, not by the encoder: stored chunks must stay readable.
  it.each([
    ['scaled values', [6, 20, 10, 4, 1, 4, 0xac, 0x02, 7, 0], [10, 20, 30], [1.5, 1.47, 1.47]],
    ['any floats', [4, 3, 2, 2, 3, ...Array(12).fill(0), 0xf0, 0xf0, 0x3f, 0xbf], [-1, 0], [1, -0]],
  ])('reads version 1 with %s', (_, body, expectedTimes, expectedValues) => {
    const chunk = Buffer.concat([Uint8Array.of(1), deflateRawSync(Uint8Array.from(body))]);
    expect(bits(decodeChunk(chunk))).toEqual(bits(seriesOf(expectedTimes, expectedValues)));
  });

  it('names a version that it does not know', () => {
    expect(() => decodeChunk(Uint8Array.of(2, 0))).toThrow('Chunk version 2 is unknown');
  });

  it('answers damaged bytes with CorruptDataError or a well-formed series', () => {
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
    let refused = 0;
    fc.assert(
      fc.property(series, damage, fc.boolean(), fc.nat(3), (given, edits, inside, cut) => {
        const encoded = encodeChunk(given).subarray(1);
        const bytes = inside ? inflateRawSync(encoded) : encoded;
        for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
        const damaged = bytes.subarray(0, bytes.length - cut);
        let decoded;
        try {
          decoded = decodeChunk(Buffer.concat([Uint8Array.of(1), inside ? deflateRawSync(damaged) : damaged]));
        } catch (error) {
          refused++;
          return error instanceof CorruptDataError;
        }
        return (
          decoded.values.every(Number.isFinite) &&
          decoded.times.every((time, i) => i === 0 || time > decoded.times[i - 1])
        );
      }),
      { seed: 2, numRuns: 2000 },
    );
    expect(refused).toBeGreaterThan(1000);
  });
});

describe('the log codec', () => {
  const VERSION_1 = '0100000001000000' + '000000000000f03f' + '00000000000004c0' + '07000000';

  it('writes version 1 as documented', () => {
    const batch = new BatchBuilder(0);
    batch.add(7, 1, -2.5);
    expect(encodeLogEntry([batch.build()]).toString('hex')).toBe(VERSION_1);
  });

  it('reads an entry wherever it lies in memory', () => {
    const { keys, times, values } = decodeLogEntry(Buffer.from(`00${VERSION_1}`, 'hex').subarray(1));
    expect([...keys, ...times, ...values]).toEqual([7, 1, -2.5]);
  });

  it('refuses an entry that was cut short', () => {
    expect(() => decodeLogEntry(Buffer.from(VERSION_1.slice(0, -2), 'hex'))).toThrow(CorruptDataError);
  });
});
