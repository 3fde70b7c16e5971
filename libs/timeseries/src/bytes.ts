/** Stored bytes that no Labwatch wrote, or that a newer one did. */
export class CorruptDataError extends Error {}

/** The longest integer: six bits in its first byte and seven in each other hold 53. */
export const MAX_INTEGER_BYTES = 8;

/**
 * Integers are sign and magnitude rather than zigzag, whose doubling would pass what a float64 holds exactly.
 * For the same reason they use arithmetic, not the 32-bit shifts.
 */
export class ByteWriter {
  length = 0;

  constructor(readonly bytes: Uint8Array) {}

  integer(value: number): void {
    let rest = Math.abs(value);
    // Nearly every delta is small, and the remainder of a float is slow.
    let byte = (rest < 64 ? rest : rest % 64) * 2 + (value < 0 ? 1 : 0);
    for (rest = Math.floor(rest / 64); rest > 0; rest = Math.floor(rest / 128)) {
      this.bytes[this.length++] = byte | 128;
      byte = rest % 128;
    }
    this.bytes[this.length++] = byte;
  }

  reserve(length: number): Uint8Array {
    return this.bytes.subarray(this.length, (this.length += length));
  }
}

export class ByteReader {
  private offset = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get finished(): boolean {
    return this.offset === this.bytes.length;
  }

  integer(): number {
    const first = this.byte();
    // Nearly every delta is one byte, which needs no floats.
    if (first < 128) return first & 1 ? 0 - (first >> 1) : first >> 1;
    let magnitude = (first & 127) >> 1;
    for (let byte = first, weight = 64; byte > 127; weight *= 128) {
      byte = this.byte();
      magnitude += (byte & 127) * weight;
      if (!(magnitude <= Number.MAX_SAFE_INTEGER)) throw new CorruptDataError('An integer is too large.');
    }
    return first & 1 ? -magnitude : magnitude;
  }

  take(length: number): Uint8Array {
    if (this.offset + length > this.bytes.length) throw new CorruptDataError('The data ends early.');
    return this.bytes.subarray(this.offset, (this.offset += length));
  }

  private byte(): number {
    if (this.offset >= this.bytes.length) throw new CorruptDataError('The data ends early.');
    return this.bytes[this.offset++];
  }
}

export const bytesOf = (array: ArrayBufferView): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
