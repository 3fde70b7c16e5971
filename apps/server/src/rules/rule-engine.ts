import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import type { Client } from 'pg';
import { AlarmLedger } from '../alarms/alarm-ledger';
import { pause } from '../platform/background';
import { Clock } from '../platform/clock';
import { Leadership } from '../platform/database/leadership';
import { inTransaction } from '../platform/database/postgres';
import { Notices } from '../platform/notices/notices';
import { Wakeup } from '../platform/wakeup';
import { IngestLog } from '../store/ingest-log';
import { RuleActions } from './rule-actions';
import { readCursor, readProgress, readWatches, saveProgress } from './rule-queries';
import { Watchlist } from './watchlist';

const TICK_MS = 250;
/** Lets entries gather under load, so that a pass costs one query for many of them. */
const MIN_PASS_MS = 20;
/** Progress without outcomes is saved only so that the fold can follow. After a crash it is simply made again. */
const CHECKPOINT = { ms: 2000, samples: 500_000 };
const OUTCOMES_PER_COMMIT = 5000;

/** What one leader holds in memory between commits. It is dropped, never repaired, when anything fails. */
interface Term {
  client: Client;
  watchlist: Watchlist;
  rulesVersion: string | null;
  cursor: number;
  unsavedSamples: number;
  savedAt: number;
}

/**
 * On the leader, checks every logged sample against the rules. The cursor, the rules' states, alarms, log entries and
 * outbox rows commit together on the connection that holds the lock, so a crash neither loses nor repeats an action.
 */
@Injectable()
export class RuleEngine implements OnApplicationBootstrap {
  private readonly wakeup = new Wakeup();

  constructor(
    private readonly log: IngestLog,
    private readonly alarms: AlarmLedger,
    private readonly actions: RuleActions,
    private readonly leadership: Leadership,
    private readonly notices: Notices,
    private readonly clock: Clock,
  ) {}

  onApplicationBootstrap(): void {
    this.log.follow(this.wakeup.wake);
    this.notices.onChange('rules', this.wakeup.wake);
    this.leadership.lead('Checking rules', (client, signal) => this.lead(client, signal));
  }

  private async lead(client: Client, signal: AbortSignal): Promise<void> {
    const startedAt = this.clock.now();
    const cursor = await readCursor(client);
    const term: Term = {
      client,
      watchlist: new Watchlist([]),
      rulesVersion: null,
      cursor,
      unsavedSamples: 0,
      savedAt: 0,
    };
    while (!signal.aborted) {
      // Taken before the log is read, so that a slow pass is not mistaken for silence.
      const passBegan = this.clock.now();
      const { head, rulesVersion } = await readProgress(client);
      if (rulesVersion !== term.rulesVersion) await this.reload(term, rulesVersion);
      await this.checkUpTo(term, head);
      term.watchlist.passTime(passBegan, startedAt);
      const checkpointDue = term.unsavedSamples > 0 && performance.now() - term.savedAt >= CHECKPOINT.ms;
      if (checkpointDue || term.watchlist.pendingOutcomes > 0) await this.commit(term);
      await Promise.all([this.wakeup.wait(TICK_MS, signal), pause(MIN_PASS_MS, signal)]);
    }
  }

  private async checkUpTo(term: Term, head: number): Promise<void> {
    for (const entry of await this.log.read(term.client, term.cursor, head)) {
      term.watchlist.check(++term.cursor, entry, this.clock.now());
      term.unsavedSamples += entry.keys.length;
      if (term.unsavedSamples >= CHECKPOINT.samples || term.watchlist.pendingOutcomes >= OUTCOMES_PER_COMMIT) {
        await this.commit(term);
      }
    }
  }

  /** Also ends the alarms of rules that were deleted, disabled or armed afresh. */
  private async reload(term: Term, rulesVersion: string): Promise<void> {
    if (term.unsavedSamples > 0) await this.commit(term);
    const watches = await readWatches(term.client);
    const violated = watches.filter(({ state }) => state.violated).map(({ rule }) => rule.id);
    const changed = await inTransaction(term.client, () => this.alarms.clearAllBut(term.client, violated));
    await this.alarms.announce(changed);
    Object.assign(term, { watchlist: new Watchlist(watches), rulesVersion });
  }

  private async commit(term: Term): Promise<void> {
    const { client, watchlist } = term;
    const outcomes = watchlist.takeOutcomes();
    const moved = watchlist.watches.filter(({ state, saved }) => state !== saved);
    const changed = await inTransaction(client, async () => {
      await saveProgress(client, term.cursor, moved);
      if (outcomes.length === 0) return [];
      const ruleIds = [...new Set(outcomes.map(({ rule }) => rule.id))];
      return this.alarms.change(client, { ruleIds }, (book) => this.actions.carryOut(client, book, outcomes));
    });
    for (const watch of moved) watch.saved = watch.state;
    Object.assign(term, { unsavedSamples: 0, savedAt: performance.now() });
    await this.alarms.announce(changed);
  }
}
