import type { IncomingMessage } from 'node:http';
import { finished } from 'node:stream';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { BadRequestException, PayloadTooLargeException, UnsupportedMediaTypeException } from '@nestjs/common';
import { messageOf } from '../database/database-errors';

const inflate = promisify(gunzip);

const tooLarge = (limit: number): Error =>
  new PayloadTooLargeException(
    `The body is larger than ${limit / 2 ** 20} MiB, counted after gunzip. Send it in parts.`,
  );

/** Reads and gunzips a body, and gives up as soon as either form passes the limit. */
export async function readBody(request: IncomingMessage, limit: number): Promise<Buffer> {
  const encoding = request.headers['content-encoding']?.toLowerCase() || 'identity';
  if (!['identity', 'gzip'].includes(encoding)) {
    throw new UnsupportedMediaTypeException('Content-Encoding must be gzip or identity.');
  }
  if (Number(request.headers['content-length']) > limit) throw tooLarge(limit);
  const body = await collect(request, limit);
  if (encoding === 'identity') return body;
  return inflate(body, { maxOutputLength: limit, chunkSize: 256 * 1024 }).catch((error: unknown) => {
    throw error instanceof RangeError
      ? tooLarge(limit)
      : new BadRequestException(`The body is not valid gzip: ${messageOf(error)}.`);
  });
}

/** Past the limit the rest is read and dropped, because ending the connection would lose the reply. */
function collect(request: IncomingMessage, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const parts: Buffer[] = [];
    let length = 0;
    request.on('data', (part: Buffer) => {
      length += part.length;
      if (length <= limit) parts.push(part);
      else if (parts.splice(0).length > 0) reject(tooLarge(limit));
    });
    finished(request, (error) => {
      if (error) reject(new BadRequestException('The request ended before its body did.'));
      else resolve(Buffer.concat(parts));
    });
  });
}
