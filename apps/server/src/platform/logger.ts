import type { LoggerService } from '@nestjs/common';
import { pino, type Level, type Logger } from 'pino';

/** Writes Nest's log as JSON lines to stderr, which leaves stdout to the few lines meant for a person. */
export class JsonLogger implements LoggerService {
  private readonly pino: Logger;

  constructor(level: string) {
    this.pino = pino({ level, base: null, formatters: { level: (label) => ({ level: label }) } }, process.stderr);
  }

  log(message: unknown, ...rest: unknown[]): void {
    const fromNest = /^(NestFactory|InstanceLoader|Route|NestApplication|WebSocketsController)/.test(
      String(rest.at(-1)),
    );
    this.write(fromNest ? 'trace' : 'info', message, rest);
  }

  debug(message: unknown, ...rest: unknown[]): void {
    this.write('debug', message, rest);
  }

  warn(message: unknown, ...rest: unknown[]): void {
    this.write('warn', message, rest);
  }

  error(message: unknown, ...rest: unknown[]): void {
    this.write('error', message, rest);
  }

  private write(level: Level, message: unknown, rest: unknown[]): void {
    const stack = message instanceof Error ? message.stack : rest.at(-2);
    this.pino[level]({ context: rest.at(-1), stack }, String(message));
  }
}
