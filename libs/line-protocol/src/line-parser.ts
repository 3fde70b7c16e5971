import { lineError } from './line-error';
import { sameBytes, viewOf } from './same-bytes';
import { readTime, readValue, type TimeUnit } from './scalars';
import type { Source } from './series-names';
import { SourceCache, type Span } from './source-cache';

const [TAB, NEWLINE, RETURN, SPACE, QUOTE, HASH, COMMA, EQUALS, BACKSLASH] = Buffer.from('\t\n\r "#,=\\');

export interface LineSink {
  /** `time` is in microseconds, or null where the line has none. Lines count from 1. */
  sample(source: Source, time: number | null, value: number, line: number): void;
  /** A malformed line gives this once, and no sample. */
  error(line: number, reason: string): void;
}

/** Reads InfluxDB line protocol. String fields are skipped. Keep one parser, because it remembers the series. */
export class LineParser {
  private readonly sources = new SourceCache();
  private readonly series: Span = { start: 0, end: 0, hash: 0 };
  private readonly field: Span = { start: 0, end: 0, hash: 0 };
  // A line's fields wait here until its end has proved well-formed.
  private readonly lineSources: Source[] = [];
  private readonly lineValues: number[] = [];
  private readonly lastTime = { start: 0, length: 0, time: 0 };
  private bytes: Buffer = Buffer.alloc(0);
  private view = viewOf(this.bytes);
  private at = 0;
  private line = 0;

  parse(body: Buffer, unit: TimeUnit, sink: LineSink): void {
    this.bytes = body;
    this.view = viewOf(body);
    this.lastTime.length = 0;
    for (this.at = 0, this.line = 1; this.at < body.length; this.at++, this.line++) {
      this.skipBlanks();
      const line = this.line;
      try {
        if (!this.atLineEnd() && body[this.at] !== HASH) this.readLine(unit, sink);
      } catch (error) {
        if (!(error instanceof SyntaxError)) throw error;
        sink.error(line, `${error.message}.`);
      }
      while (!this.atLineEnd()) this.at++;
    }
  }

  private readLine(unit: TimeUnit, sink: LineSink): void {
    const { bytes, line } = this;
    this.readName(this.series, SPACE);
    this.skipBlanks();
    if (this.atLineEnd()) throw lineError('The line has no fields');
    let count = 0;
    for (let more = true; more;) {
      this.readName(this.field, EQUALS);
      if (bytes[this.at] !== EQUALS) throw lineError('A field is not key=value');
      if (bytes[++this.at] === QUOTE) {
        this.skipString();
      } else {
        this.lineValues[count] = readValue(bytes, this.at, this.skipToken());
        this.lineSources[count++] = this.sources.find(this.view, this.series, this.field);
      }
      more = bytes[this.at] === COMMA;
      if (more) this.at++;
    }
    const fieldsEnd = this.at;
    this.skipBlanks();
    if (this.at === fieldsEnd && !this.atLineEnd()) throw lineError('Text follows the closing quote of a string');
    const time = this.atLineEnd() ? null : this.readTimestamp(unit);
    this.skipBlanks();
    if (!this.atLineEnd()) throw lineError('Text follows the timestamp');
    for (let i = 0; i < count; i++) sink.sample(this.lineSources[i], time, this.lineValues[i], line);
  }

  /** The lines of one scan of a sender's inputs share their time, so its digits are added up once. */
  private readTimestamp(unit: TimeUnit): number {
    const { bytes, view, at, lastTime: last } = this;
    const end = at + last.length;
    if (end > at && end < bytes.length && bytes[end] <= SPACE && sameBytes(view, last.start, view, at, last.length)) {
      this.at = end;
      return last.time;
    }
    last.time = readTime(bytes, at, this.skipToken(), unit);
    last.start = at;
    last.length = this.at - at;
    return last.time;
  }

  /** Goes up to an unescaped `stop` or space. A field's key also ends at a comma. */
  private readName(span: Span, stop: number): void {
    const { bytes } = this;
    const otherStop = stop === EQUALS ? COMMA : SPACE;
    let at = this.at;
    let hash = 0;
    for (; at < bytes.length; at++) {
      let byte = bytes[at];
      if (byte === stop || byte === otherStop || byte === SPACE || byte === NEWLINE) break;
      if (byte === BACKSLASH && at + 1 < bytes.length && bytes[at + 1] !== NEWLINE) byte = bytes[++at];
      hash = Math.imul(hash ^ byte, 0x01000193);
    }
    span.start = this.at;
    span.end = this.at = at;
    span.hash = hash;
  }

  /** Goes past a value or a timestamp, and gives its end. */
  private skipToken(): number {
    const { bytes } = this;
    let at = this.at;
    while (at < bytes.length && bytes[at] > SPACE && bytes[at] !== COMMA) at++;
    return (this.at = at);
  }

  /**
   * A string may span lines. One that does not close where a field can end is taken as a fault of its first line,
   * so that a missing quote does not swallow the good lines up to the next one.
   */
  private skipString(): void {
    const { bytes } = this;
    let newlines = 0;
    let at = this.at + 1;
    for (; at < bytes.length && bytes[at] !== QUOTE; at++) {
      if (bytes[at] === BACKSLASH) at++;
      if (bytes[at] === NEWLINE) newlines++;
    }
    const endsField = at + 1 === bytes.length || bytes[at + 1] <= SPACE || bytes[at + 1] === COMMA;
    if (at >= bytes.length || (newlines > 0 && !endsField)) throw lineError('A string has no closing quote');
    this.at = at + 1;
    this.line += newlines;
  }

  private skipBlanks(): void {
    const { bytes } = this;
    while (bytes[this.at] === SPACE || bytes[this.at] === TAB || bytes[this.at] === RETURN) this.at++;
  }

  private atLineEnd(): boolean {
    return this.at >= this.bytes.length || this.bytes[this.at] === NEWLINE;
  }
}
