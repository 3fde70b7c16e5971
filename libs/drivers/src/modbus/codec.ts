/** A is the most significant byte. A 64-bit value follows the same pattern over four registers. */
export const ORDERS = {
  ABCD: { label: 'big-endian', swapBytes: false, swapWords: false },
  CDAB: { label: 'words swapped', swapBytes: false, swapWords: true },
  BADC: { label: 'bytes swapped', swapBytes: true, swapWords: false },
  DCBA: { label: 'little-endian', swapBytes: true, swapWords: true },
};
export type Order = keyof typeof ORDERS;

interface Format {
  words: number;
  min: number;
  max: number;
  whole: boolean;
  read(bytes: Buffer): number;
  write(bytes: Buffer, value: number): unknown;
}

function integer(words: number, signed: boolean): Format {
  const bits = 16 * words;
  const max = Math.min(2 ** (signed ? bits - 1 : bits) - 1, Number.MAX_SAFE_INTEGER);
  return {
    words,
    min: signed ? -max - 1 : 0,
    max,
    whole: true,
    read(bytes): number {
      const value = BigInt(`0x${bytes.toString('hex')}`);
      return Number(signed ? BigInt.asIntN(bits, value) : value);
    },
    write(bytes, value): void {
      const hex = BigInt.asUintN(bits, BigInt(value)).toString(16);
      bytes.write(hex.padStart(bits / 4, '0'), 'hex');
    },
  };
}

/** The shortest decimal that is the same float32: 229.01, and not 229.00999450683594. */
function shortest(value: number): number {
  for (let digits = 1; digits <= 9; digits++) {
    const decimal = Number(value.toPrecision(digits));
    if (Math.fround(decimal) === value) return decimal;
  }
  return value;
}

export const TYPES = {
  uint16: integer(1, false),
  int16: integer(1, true),
  uint32: integer(2, false),
  int32: integer(2, true),
  float32: {
    words: 2,
    min: -3.4e38,
    max: 3.4e38,
    whole: false,
    read: (bytes) => shortest(bytes.readFloatBE()),
    write: (bytes, value) => bytes.writeFloatBE(value),
  },
  uint64: integer(4, false),
  int64: integer(4, true),
  float64: {
    words: 4,
    min: -Number.MAX_VALUE,
    max: Number.MAX_VALUE,
    whole: false,
    read: (bytes) => bytes.readDoubleBE(),
    write: (bytes, value) => bytes.writeDoubleBE(value),
  },
} satisfies Record<string, Format>;
export type DataType = keyof typeof TYPES;

/** Its own inverse, so it serves both directions. */
function reorder(bytes: Buffer, order: Order): Buffer {
  const { swapBytes, swapWords } = ORDERS[order];
  if (swapWords) bytes.reverse().swap16();
  return swapBytes ? bytes.swap16() : bytes;
}

export function decode(words: number[], type: DataType, order: Order): number {
  return TYPES[type].read(reorder(Buffer.from(words.flatMap((word) => [word >> 8, word & 0xff])), order));
}

/** The value must be one that the type can hold. */
export function encode(value: number, type: DataType, order: Order): number[] {
  const { words } = TYPES[type];
  const bytes = Buffer.alloc(2 * words);
  TYPES[type].write(bytes, value);
  reorder(bytes, order);
  return Array.from({ length: words }, (_, index) => bytes.readUInt16BE(2 * index));
}
