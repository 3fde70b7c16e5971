import type { IncomingMessage } from 'node:http';
import { finished } from 'node:stream/promises';
import { BadRequestException, PayloadTooLargeException } from '@nestjs/common';
import { readBody } from '../platform/http/raw-body';

/** Room for the boundaries and headers around the file. */
const FORM_OVERHEAD_BYTES = 64 * 1024;

/** The field `file` of a multipart form. */
export async function readUploadedFile(request: IncomingMessage, limit: number): Promise<Buffer> {
  const tooLarge = new PayloadTooLargeException(`The file is larger than ${limit / 2 ** 20} MB.`);
  const body = await readBody(request, limit + FORM_OVERHEAD_BYTES).catch(async (error: unknown) => {
    // A browser shows no reply that comes while it is still sending.
    await finished(request.resume()).catch(() => undefined);
    throw error instanceof PayloadTooLargeException ? tooLarge : error;
  });
  const headers = { 'content-type': request.headers['content-type'] ?? '' };
  const form = await new Response(body as BodyInit, { headers }).formData().catch(() => null);
  const file = form?.get('file');
  if (!file || typeof file === 'string') {
    throw new BadRequestException('Send the tarball as multipart/form-data, in the field "file".');
  }
  if (file.size > limit) throw tooLarge;
  return Buffer.from(await file.arrayBuffer());
}
