import { BadRequestException } from '@nestjs/common';
import type { RawData, WebSocket } from 'ws';
import type { ZodType } from 'zod';
import { messageOf } from '../database/database-errors';
import { fieldErrors, invalid } from './problems';

const MIN_SILENCE_MS = 60_000;

/** Pings a socket, and ends it when the peer has gone without closing. */
export function keepAlive(socket: WebSocket, intervalMs: number, minSilenceMs = MIN_SILENCE_MS): void {
  let heardAt = performance.now();
  const heard = (): void => void (heardAt = performance.now());
  const timer = setInterval(() => {
    // Nothing can be heard from a socket that the server itself has paused.
    if (socket.isPaused) heard();
    if (performance.now() - heardAt > Math.max(3 * intervalMs, minSilenceMs)) socket.terminate();
    else socket.ping();
  }, intervalMs);
  socket
    .on('pong', heard)
    .on('message', heard)
    .once('close', () => clearInterval(timer));
}

export function parseJsonFrame(data: RawData): unknown {
  try {
    return JSON.parse((data as Buffer).toString());
  } catch (error) {
    throw new BadRequestException(`The frame is not valid JSON: ${messageOf(error)}.`);
  }
}

export function checkFrame<Frame>(schema: ZodType<Frame>, json: unknown): Frame {
  const result = schema.safeParse(json);
  if (!result.success) throw invalid(...fieldErrors(result.error.issues));
  return result.data;
}

/** The `id` or `seq` of a frame that may be malformed, so that even its error can be matched to it. */
export function labelOf(json: unknown, field: 'id' | 'seq'): string | number | undefined {
  const label = (json as Record<string, unknown> | null | undefined)?.[field];
  return typeof label === 'string' || typeof label === 'number' ? label : undefined;
}

/** A peer that has this much unread is cut off, never buffered without bound. */
const MAX_UNREAD_BYTES = 8 * 1024 * 1024;

export function sendText(socket: WebSocket, text: string | Buffer): void {
  if (socket.bufferedAmount > MAX_UNREAD_BYTES) socket.terminate();
  else if (socket.readyState === socket.OPEN) socket.send(text, { binary: false });
}
