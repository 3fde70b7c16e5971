// modbus-serial builds and checks messages in RTU form: unit id, function, data, CRC. A framing carries one such
// request over a line and picks out its reply. The library's own ports keep leftover bytes from one request to
// the next, and cannot tell garbage from silence.

export interface Framed {
  bytes: Buffer;
  /** Gives the reply in RTU form, once it is among the bytes that came since the request. */
  findReply(received: Buffer): Buffer | undefined;
}

const CRC_BYTES = 2;
const EXCEPTION = 0x80;
const LAST_READ_FUNCTION = 4;

function withCrc(message: Buffer): Buffer {
  let crc = 0xffff;
  for (const byte of message) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  }
  return Buffer.concat([message, Buffer.of(crc & 0xff, crc >> 8)]);
}

/** Skips noise, and the late replies of other units. */
export function frameRtu(request: Buffer): Framed {
  const [unit, code] = request;
  function findReply(received: Buffer): Buffer | undefined {
    for (let at = received.indexOf(unit); at >= 0; at = received.indexOf(unit, at + 1)) {
      const [, replyCode, count] = received.subarray(at);
      if ((replyCode & ~EXCEPTION) !== code) continue;
      const length = replyCode & EXCEPTION ? 5 : code <= LAST_READ_FUNCTION ? 5 + count : 8;
      const frame = received.subarray(at, at + length);
      if (frame.length === length && withCrc(frame.subarray(0, -CRC_BYTES)).equals(frame)) return frame;
    }
    return undefined;
  }
  return { bytes: request, findReply };
}

/** Takes only the reply that carries the request's transaction id. */
export function frameTcp(request: Buffer, transaction: number): Framed {
  const message = request.subarray(0, -CRC_BYTES);
  const header = Buffer.alloc(6);
  header.writeUInt16BE(transaction & 0xffff, 0);
  header.writeUInt16BE(message.length, 4);
  function findReply(received: Buffer): Buffer | undefined {
    for (let at = 0; at + header.length <= received.length;) {
      const end = at + header.length + received.readUInt16BE(at + 4);
      if (end > received.length) break;
      if (received.readUInt32BE(at) === header.readUInt32BE(0)) {
        return withCrc(received.subarray(at + header.length, end));
      }
      at = end;
    }
    return undefined;
  }
  return { bytes: Buffer.concat([header, message]), findReply };
}
