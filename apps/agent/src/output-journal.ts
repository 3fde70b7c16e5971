import { randomUUID } from 'node:crypto';
import { readFile, rename, writeFile } from 'node:fs/promises';
import { type AgentMove, AgentMoves, REMEMBERED_MOVES } from '@labwatch/contracts';
import { z } from 'zod';
import { now } from './clock';
import { explain, type Log } from './messages';

const Content = z.object({ timed: z.record(z.string(), z.array(z.string())), moves: AgentMoves });
type Content = z.infer<typeof Content>;

/** What must outlive the agent's process: which outputs are in a timed hold, and the moves that it made by itself. */
export class OutputJournal {
  /** Passes moves on to the server, if it is there. */
  tell: (moves: AgentMove[]) => void = () => undefined;
  private saving: Promise<unknown> = Promise.resolve();

  static async open(file: string, log: Log): Promise<OutputJournal> {
    const content = await readFile(file, 'utf8')
      .then((json) => Content.parse(JSON.parse(json)))
      .catch((error: NodeJS.ErrnoException) => {
        if (error.code !== 'ENOENT') log(`Cannot read ${file}, so earlier timed holds are unknown. ${explain(error)}`);
        return undefined;
      });
    const store = async (json: string): Promise<void> => {
      await writeFile(`${file}.new`, json, { flush: true });
      await rename(`${file}.new`, file);
    };
    return new OutputJournal(store, log, content);
  }

  constructor(
    private readonly store: (json: string) => Promise<void>,
    private readonly log: Log,
    private readonly content: Content = { timed: {}, moves: [] },
  ) {}

  timedChannels(instanceId: string): string[] {
    return this.content.timed[instanceId] ?? [];
  }

  /** Resolves once it is on disk. */
  async beginTimed(instanceId: string, channelId: string): Promise<void> {
    this.content.timed[instanceId] = [...new Set(this.timedChannels(instanceId)).add(channelId)];
    await this.save();
  }

  async endTimed(instanceId: string, channelId: string): Promise<void> {
    const channels = this.timedChannels(instanceId);
    if (!channels.includes(channelId)) return;
    this.content.timed[instanceId] = channels.filter((id) => id !== channelId);
    await this.saveOrLog();
  }

  record(fields: Omit<AgentMove, 'id' | 'time'>): void {
    const move = { ...fields, id: randomUUID(), time: now() };
    this.content.moves = [...this.content.moves, move].slice(-REMEMBERED_MOVES);
    this.tell([move]);
    void this.saveOrLog();
  }

  /** For a new connection. The server ignores the moves that it already knows. */
  retell(): void {
    if (this.content.moves.length > 0) this.tell(this.content.moves);
  }

  async flush(): Promise<void> {
    await this.saving;
  }

  private save(): Promise<void> {
    const saved = this.saving.then(() => this.store(JSON.stringify(this.content)));
    this.saving = saved.catch(() => undefined);
    return saved;
  }

  private saveOrLog(): Promise<void> {
    return this.save().catch((error) => this.log(`Cannot save the state of the outputs. ${explain(error)}`));
  }
}
