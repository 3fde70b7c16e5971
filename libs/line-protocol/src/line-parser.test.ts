import { Point } from '@influxdata/influxdb-client';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { LineParser } from '.';

const parser = new LineParser();

function parse(text, unit = 'ns') {
  const result = { samples: [], errors: [], identities: [] };
  parser.parse(Buffer.from(text), unit, {
    sample({ name, identity }, time, value) {
      result.samples.push([name, time, value]);
      result.identities.push(identity);
    },
    error: (line, reason) => result.errors.push([line, reason]),
  });
  return result;
}

it.each([
  ['m f=1.5', [['m.f', null, 1.5]]],
  [
    'm,z=1,a=2 f=-2i,g=3u,h=T,i=false 1700000000123456789',
    ['f', 'g', 'h', 'i'].map((f, i) => [`m.${f}{a=2,z=1}`, 1700000000123456, [-2, 3, 1, 0][i]]),
  ],
  ['a\\ b\\,c,k\\==v\\ \\, f\\ \\==1e3 -5000', [['a b,c.f ={k==v ,}', -5, 1000]]],
  ['m s="a, \\"b\\" c=1\nd\\\\",f=.5,t="" 7000', [['m.f', 7, 0.5]]],
  ['# note\r\n\r\n  温度,室=一  値=74.93588199999998   1000 \r\n', [['温度.値{室=一}', 1, 74.93588199999998]]],
  ['disk,path=C:\\tmp f=-0', [['disk.f{path=C:\\tmp}', null, -0]]],
])('reads %j', (text, samples) => {
  expect(parse(text)).toMatchObject({ samples, errors: [] });
});

it('tells a repeated timestamp from one that only starts alike, or that an earlier body had', () => {
  const times = [12345, 12345, 123456, 12345, 1234, 1235, 1235];
  const { samples } = parse(times.map((time) => `m f=1 ${time}`).join('\n'), 'us');
  expect(samples.map(([, time]) => time)).toEqual(times);
  expect(parse('m f=1 1235\n', 'ms').samples).toEqual([['m.f', 1_235_000, 1]]);
  expect(parse('m f=1 12\nm f=1 1x\nm f=1 1x\nm f=1 12,\n').errors.map(([line]) => line)).toEqual([2, 3, 4]);
});

it('stays right when the names are longer in all than it remembers', () => {
  const tags = Array.from({ length: 12_000 }, (_, index) => String(index).padStart(400, 'x'));
  const body = tags.map((tag) => `m,t=${tag} f=1\n`).join('');
  const { samples } = parse(body + body);
  expect(samples.map(([name]) => name)).toEqual([...tags, ...tags].map((tag) => `m.f{t=${tag}}`));
});

it.each([
  ['u', 2],
  ['us', 2],
  ['ms', 2e3],
  ['s', 2e6],
  ['m', 1.2e8],
  ['h', 7.2e9],
])('reads times in %s', (unit, micros) => {
  expect(parse('m f=1 2', unit).samples).toEqual([['m.f', micros, 1]]);
});

it.each([
  ['m', /no fields/],
  ['m f', /not key=value/],
  ['m f=1,', /not key=value/],
  ['m f=', /no value/],
  ['m =1', /field key is empty/],
  [',a=b f=1', /measurement is empty/],
  ['m,a f=1', /tag "a" is not key=value/],
  ['m,a= f=1', /tag value is empty/],
  ['m,a=1,a=2 f=1', /appears twice/],
  ['m good=1,f=NaN', /"NaN" is not a number/],
  ['m f=1.2.3', /not a number/],
  ['m f=-1u', /not a number/],
  ['m f=1e999', /too large/],
  ['m f="open', /no closing quote/],
  ['m f="a"1', /follows the closing quote/],
  ['m f=1 12.5', /"12.5" is not a timestamp/],
  ['m f=1 99999999999999999999999', /out of range/],
  ['m f=1 1 2', /follows the timestamp/],
  ['m\0 f=1', /not printable/],
  [`m,a=${'x'.repeat(600)} f=1`, /longer than 500/],
])('names the fault of %j and keeps its neighbours', (line, reason) => {
  const { samples, errors } = parse(`before f=1\n${line}\nafter s="x",f=2`);
  expect(errors).toEqual([[2, expect.stringMatching(reason)]]);
  expect(samples.map(([name]) => name)).toEqual(['before.f', 'after.f']);
});

it('tells series apart whose names come out alike, and not those whose tags are only reordered', () => {
  const { samples, identities } = parse('a.b c=1\na b.c=1\nm,x=1,y=2 f=1\nm,y=2,x=1 f=1');
  expect(samples[0][0]).toBe(samples[1][0]);
  expect(identities[0]).not.toBe(identities[1]);
  expect(identities[2]).toBe(identities[3]);
});

it('stays right when there are more series than it remembers', () => {
  const ids = Array.from({ length: 70_000 }, (_, i) => i % 40_000);
  const { samples } = parse(ids.map((id) => `m,id=${id} f=1`).join('\n'));
  expect(samples.map(([name]) => name).join()).toBe(ids.map((id) => `m.f{id=${id}}`).join());
});

it("reads what InfluxDB's own client writes, bit for bit", () => {
  const word = fc.string({ unit: fc.constantFrom(...'ab ,="é試'), minLength: 1, maxLength: 6 });
  const value = fc
    .oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.integer().map((n) => n / 1000),
    )
    .filter((n) => n !== 0);
  const property = fc.property(
    word,
    word,
    word,
    word,
    word,
    value,
    fc.bigInt(0n, 4n * 10n ** 18n),
    (m, k, v, f, text, number, nanos) => {
      const line = new Point(m)
        .tag(k, v)
        .floatField(f, number)
        .stringField('text', text)
        .timestamp(String(nanos))
        .toLineProtocol();
      expect(parse(line)).toMatchObject({
        samples: [[`${m}.${f}{${k}=${v}}`, Number(nanos / 1000n), number]],
        errors: [],
      });
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

it('survives any bytes, gives only finite samples, and still reads the next line', () => {
  const piece = fc.oneof(
    fc.constantFrom(...'m ,="\\\n#-.1ei', ' f=1', 'm f=', ' 1').map((text) => Buffer.from(text)),
    fc.uint8Array({ maxLength: 2 }),
  );
  const property = fc.property(fc.array(piece, { maxLength: 30, size: 'max' }), (pieces) => {
    const { samples } = parse(Buffer.concat([...pieces, Buffer.from('\nlast f=7')]));
    expect(
      samples.every(([, time, value]) => Number.isFinite(value) && (time === null || Number.isSafeInteger(time))),
    ).toBe(true);
    expect(samples.at(-1)).toEqual(['last.f', null, 7]);
  });
  fc.assert(property, { seed: 2, numRuns: 5000 });
});
