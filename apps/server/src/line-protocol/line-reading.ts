import { PayloadTooLargeException } from '@nestjs/common';
import type { LineSink, Source } from '@labwatch/line-protocol';
import type { KnownEvent } from '../events/event-catalog';
import type { Intake } from '../ingestion/intake';

const MAX_SAMPLES = 500_000;
const MAX_LISTED_ERRORS = 10;

/** One pass over a body: fills an intake, and notes the bad lines and the sources that have no event. */
export class LineReading implements LineSink {
  readonly unknown = new Map<string, Source>();
  private readonly errors: string[] = [];
  private badLines = 0;
  private lastBadLine = 0;
  private samples = 0;

  constructor(
    readonly intake: Intake,
    private readonly eventLimit: number,
  ) {}

  sample(source: Source, time: number | null, value: number, line: number): void {
    if (++this.samples > MAX_SAMPLES) {
      throw new PayloadTooLargeException(`The body holds more than ${MAX_SAMPLES} samples. Send it in parts.`);
    }
    const event = this.eventOf(source);
    const reason = event ? this.intake.add(event, time, value) : this.missing(source);
    if (reason) this.error(line, reason);
  }

  error(line: number, reason: string): void {
    if (line === this.lastBadLine) return;
    this.lastBadLine = line;
    if (++this.badLines <= MAX_LISTED_ERRORS) this.errors.push(`Line ${line}: ${reason}`);
  }

  /** Null if every line was taken. InfluxDB's clients know "partial write", and do not send such a body again. */
  get refusal(): string | null {
    if (this.badLines === 0) return null;
    const counts = `partial write: ${this.intake.accepted} samples stored, ${this.badLines} lines refused.`;
    return [counts, ...this.errors].join(' ');
  }

  /** With thousands of series, a look-up by name for every sample would be the largest cost of a write. */
  private eventOf(source: Source): KnownEvent | undefined {
    const { catalog } = this.intake;
    const noted = source.memo as KnownEvent | undefined;
    if (noted?.generation === catalog.generation) return noted;
    return (source.memo = catalog.bySource.get(source.identity));
  }

  private missing(source: Source): string {
    if (this.unknown.size < this.eventLimit) this.unknown.set(source.identity, source);
    return `"${source.name}" would be a new event, and line protocol has reached LINE_PROTOCOL_MAX_EVENTS (${this.eventLimit}). Delete events, drop a tag that keeps changing, or raise that setting.`;
  }
}
