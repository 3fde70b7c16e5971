import type { AgentSeries } from '@labwatch/contracts';
import { ClassicLevel } from 'classic-level';
import { explain } from './messages';

const FORMAT = 1;
const DEFAULT_CAP_BYTES = 2 ** 30;
/** How much one read takes, so that a backlog of any size passes through level memory. */
const READ_BYTES = 256 * 1024;

/** Stored under one key, in the same atomic write as the batches that it describes. */
interface State {
  format: number;
  /** The batches numbered `first` up to but without `next` are present. */
  first: number;
  next: number;
  bytes: number;
  lost: number;
}

export interface Parcel {
  /** The number of the last batch in it. */
  seq: number;
  series: AgentSeries[];
}

const STATE_KEY = 'state';
const batchKey = (seq: number): string => `batch:${String(seq).padStart(16, '0')}`;
const parse = (batch: string): AgentSeries[] => JSON.parse(batch) as AgentSeries[];
const countSamples = (series: AgentSeries[]): number => series.reduce((sum, { times }) => sum + times.length, 0);

/** Samples on disk that the server has not acknowledged, oldest first. */
export class Spool {
  private queue: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly db: ClassicLevel,
    private readonly capBytes: number,
    private state: State,
  ) {}

  static async open(folder: string, capBytes = DEFAULT_CAP_BYTES): Promise<Spool> {
    const db = new ClassicLevel(folder, { cacheSize: 2 ** 20, writeBufferSize: 2 ** 20 });
    await db.open().catch(({ cause }: { cause?: { code?: string } }) => {
      const reason = cause?.code === 'LEVEL_LOCKED' ? 'Another agent is using it.' : explain(cause);
      throw new Error(`Cannot open the spool in ${folder}. ${reason}`);
    });
    const stored = await db.get(STATE_KEY);
    const state = stored ? (JSON.parse(stored) as State) : { format: FORMAT, first: 1, next: 1, bytes: 0, lost: 0 };
    if (state.format === FORMAT) return new Spool(db, capBytes, state);
    await db.close();
    throw new Error(`The spool in ${folder} has format ${state.format}, which needs a newer version of Labwatch.`);
  }

  /** How many samples this spool has ever had to give up. */
  get lost(): number {
    return this.state.lost;
  }

  get isEmpty(): boolean {
    return this.state.first === this.state.next;
  }

  /** Resolves once the samples are synced to disk. Above the cap, the oldest make room. */
  append(series: AgentSeries[]): Promise<void> {
    return this.inTurn(async () => {
      const value = JSON.stringify(series);
      const state = { ...this.state, next: this.state.next + 1, bytes: this.state.bytes + value.length };
      try {
        while (state.bytes > this.capBytes && state.first < this.state.next) {
          const oldest = (await this.db.get(batchKey(state.first++))) ?? '[]';
          state.bytes -= oldest.length;
          state.lost += countSamples(parse(oldest));
        }
        await this.commit(state, value);
      } catch (error) {
        this.state.lost += countSamples(series);
        throw error;
      }
    });
  }

  /** The oldest samples. They stay in the spool until `drop` is called. */
  peek(): Promise<Parcel> {
    return this.inTurn(async () => {
      const parcel: Parcel = { seq: this.state.next - 1, series: [] };
      let bytes = 0;
      for await (const [key, batch] of this.db.iterator(this.rangeThrough(parcel.seq))) {
        parcel.series.push(...parse(batch));
        bytes += batch.length;
        if (bytes >= READ_BYTES) return { ...parcel, seq: Number(key.split(':')[1]) };
      }
      return parcel;
    });
  }

  /** Forgets the batches up to and including `seq`. */
  drop(seq: number): Promise<void> {
    return this.inTurn(async () => {
      const batches = await this.db.values(this.rangeThrough(seq)).all();
      const bytes = batches.reduce((left, batch) => left - batch.length, this.state.bytes);
      await this.commit({ ...this.state, first: Math.max(this.state.first, seq + 1), bytes });
    });
  }

  close(): Promise<void> {
    return this.inTurn(() => this.db.close());
  }

  private rangeThrough(seq: number): { gte: string; lte: string } {
    return { gte: batchKey(this.state.first), lte: batchKey(seq) };
  }

  private async commit(state: State, newBatch?: string): Promise<void> {
    const write = this.db.batch().put(STATE_KEY, JSON.stringify(state));
    for (let seq = this.state.first; seq < state.first; seq++) write.del(batchKey(seq));
    if (newBatch) write.put(batchKey(this.state.next), newBatch);
    // A drop that a power cut undoes only causes a resend, which is harmless.
    await write.write({ sync: newBatch !== undefined });
    this.state = state;
  }

  private inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }
}
