import type { AgentSeries } from '@labwatch/contracts';
import { ClassicLevel } from 'classic-level';
import type { Boot } from './clock';
import { explain } from './messages';

const FORMAT = 1;
const DEFAULT_CAP_BYTES = 2 ** 30;
/** How much one read takes, so that a backlog of any size passes through level memory. */
const READ_BYTES = 256 * 1024;
const READ_KEYS = 32;
/** Rules skip a sample that is older than one they have seen, so new samples overtake only a queue longer than this. */
export const IN_ORDER_SAMPLES = 100_000;

/** Stored under one key, in the same atomic write as the batches that it describes. */
interface State {
  format: number;
  /** Batches are numbered from `first` up to but without `next`, with gaps where live ones overtook a backlog. */
  first: number;
  next: number;
  bytes: number;
  samples: number;
  lost: number;
}

/** With a `boot`, the times are uptimes of that boot. */
export interface Batch {
  boot?: string;
  series: AgentSeries[];
}

interface Entry {
  seq: number;
  bytes: number;
  samples: number;
  batch: Batch;
}

/** All the batches numbered `from` up to but without `to`. */
export interface Parcel {
  from: number;
  to: number;
  entries: Entry[];
}

export type Lane = 'live' | 'backlog';

const STATE_KEY = 'state';
const BOOTS_KEY = 'boots';
const batchKey = (seq: number): string => `batch:${String(seq).padStart(16, '0')}`;
const countSamples = ({ series }: Batch): number => series.reduce((sum, { times }) => sum + times.length, 0);
const total = (entries: Entry[], field: 'bytes' | 'samples'): number =>
  entries.reduce((sum, entry) => sum + entry[field], 0);

/** Samples on disk that the server has not acknowledged, in two lanes that are each oldest first. */
export class Spool {
  private queue: Promise<unknown> = Promise.resolve();
  /** The live lane begins here, and what lies before is the backlog. */
  private live: { from: number; samples: number };

  private constructor(
    private readonly db: ClassicLevel,
    private readonly capBytes: number,
    private state: State,
  ) {
    this.live = { from: state.first, samples: state.samples };
  }

  static async open(folder: string, capBytes = DEFAULT_CAP_BYTES): Promise<Spool> {
    // LevelDB maps each open table into memory, so their size and number (the least it allows) bound the agent's.
    const limits = { cacheSize: 2 ** 20, writeBufferSize: 2 ** 20, maxFileSize: 2 ** 20, maxOpenFiles: 74 };
    const db = new ClassicLevel(folder, limits);
    await db.open().catch(({ cause }: { cause?: { code?: string } }) => {
      const reason = cause?.code === 'LEVEL_LOCKED' ? 'Another agent is using it.' : explain(cause);
      throw new Error(`Cannot open the spool in ${folder}. ${reason}`);
    });
    const stored = await db.get(STATE_KEY);
    const fresh = { format: FORMAT, first: 1, next: 1, bytes: 0, samples: 0, lost: 0 };
    const state = stored ? (JSON.parse(stored) as State) : fresh;
    if (state.format === FORMAT) return new Spool(db, capBytes, state);
    await db.close();
    throw new Error(`The spool in ${folder} has format ${state.format}, which needs another version of Labwatch.`);
  }

  /** How many samples this spool has ever had to give up. */
  get lost(): number {
    return this.state.lost;
  }

  get samples(): number {
    return this.state.samples;
  }

  get isEmpty(): boolean {
    return this.state.first === this.state.next;
  }

  /** The boots that batches may name, oldest first. An empty spool needs only the last. */
  async boots(): Promise<Boot[]> {
    const boots = JSON.parse((await this.db.get(BOOTS_KEY)) ?? '[]') as Boot[];
    return this.isEmpty ? boots.slice(-1) : boots;
  }

  saveBoots(boots: Boot[]): Promise<void> {
    return this.inTurn(() => this.db.put(BOOTS_KEY, JSON.stringify(boots), { sync: true }));
  }

  /** Resolves once the samples are synced to disk. Above the cap, the oldest make room. */
  append(batch: Batch): Promise<void> {
    return this.inTurn(async () => {
      const [value, samples] = [JSON.stringify(batch), countSamples(batch)];
      try {
        // In parts, because a cap that was lowered may be exceeded by more than fits in memory.
        for (let excess; (excess = this.state.bytes + value.length - this.capBytes) > 0 && !this.isEmpty;) {
          await this.remove(await this.read(this.state.first, this.state.next, Math.min(excess, READ_BYTES)), true);
        }
        const { next, bytes } = this.state;
        const state = { ...this.state, next: next + 1, bytes: bytes + value.length, samples: this.samples + samples };
        await this.db.batch().put(STATE_KEY, JSON.stringify(state)).put(batchKey(next), value).write({ sync: true });
        this.state = state;
        this.live.samples += samples;
      } catch (error) {
        this.state.lost += samples;
        throw error;
      }
    });
  }

  /** The oldest samples of a lane, if it has any. They stay in the spool until `drop` is called. */
  peek(lane: Lane): Promise<Parcel | undefined> {
    return this.inTurn(async () => {
      const { first, next } = this.state;
      if (this.live.samples > IN_ORDER_SAMPLES) this.live = { from: next, samples: 0 };
      const [from, to] = lane === 'live' ? [this.live.from, next] : [first, this.live.from];
      return from < to ? this.read(from, to, READ_BYTES) : undefined;
    });
  }

  drop(parcel: Parcel): Promise<void> {
    return this.inTurn(() => this.remove(parcel, false));
  }

  close(): Promise<void> {
    return this.inTurn(() => this.db.close());
  }

  /** An iterator keeps what it last read in native memory until a full collection, so it is given only the keys. */
  private async read(from: number, to: number, enoughBytes: number): Promise<Parcel> {
    const entries: Entry[] = [];
    const iterator = this.db.keys({ gte: batchKey(from), lt: batchKey(to) });
    try {
      let bytes = 0;
      for (let keys; (keys = await iterator.nextv(Math.min(entries.length + 1, READ_KEYS))).length > 0;) {
        for (const [index, value = ''] of (await this.db.getMany(keys)).entries()) {
          const [seq, batch] = [Number(keys[index].split(':')[1]), JSON.parse(value) as Batch];
          entries.push({ seq, batch, bytes: value.length, samples: countSamples(batch) });
          if ((bytes += value.length) >= enoughBytes) return { from, to: seq + 1, entries };
        }
      }
      return { from, to, entries };
    } finally {
      await iterator.close();
    }
  }

  private async remove({ from, to, entries }: Parcel, asLost: boolean): Promise<void> {
    const { first, bytes, samples, lost } = this.state;
    // The cap may have taken some of a parcel while it was on its way.
    const present = entries.filter(({ seq }) => seq >= first);
    const state = {
      ...this.state,
      first: from <= first ? Math.max(first, to) : first,
      bytes: bytes - total(present, 'bytes'),
      samples: samples - total(present, 'samples'),
      lost: lost + (asLost ? total(present, 'samples') : 0),
    };
    const write = this.db.batch().put(STATE_KEY, JSON.stringify(state));
    for (const { seq } of present) write.del(batchKey(seq));
    // Not synced: a removal that a power cut undoes only causes a resend, which is harmless.
    await write.write();
    this.state = state;
    const live = present.filter(({ seq }) => seq >= this.live.from);
    this.live = { from: Math.max(this.live.from, to), samples: this.live.samples - total(live, 'samples') };
  }

  private inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }
}
