import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { IsNull, Not, Repository, type EntityManager } from 'typeorm';
import {
  MICROS_PER_SECOND,
  type Created,
  type Experiment,
  type ExperimentCreate,
  type ExperimentQuery,
  type ExperimentSummary,
  type ExperimentUpdate,
  type Page,
  type Status,
} from '@labwatch/contracts';
import { EventCatalog, keysOf } from '../events/event-catalog';
import { LogsService } from '../logs/logs.service';
import { Outbox } from '../outbox/outbox';
import { Clock } from '../platform/clock';
import { containing, defined, findOr404, findPage, notFound, updateSent } from '../platform/database/records';
import type { Principal } from '../platform/http/access';
import { invalid } from '../platform/http/problems';
import { created, done } from '../platform/http/replies';
import { Notices } from '../platform/notices/notices';
import { SampleStore } from '../store/sample-store';
import { presentStatistics } from '../store/statistics';
import { ExperimentEntity, presentExperiment, rangeOfExperiment } from './experiment.entity';

@Injectable()
export class ExperimentsService {
  constructor(
    @InjectRepository(ExperimentEntity) private readonly experiments: Repository<ExperimentEntity>,
    private readonly catalog: EventCatalog,
    private readonly store: SampleStore,
    private readonly logs: LogsService,
    private readonly outbox: Outbox,
    private readonly notices: Notices,
    private readonly clock: Clock,
  ) {}

  list({ running, ...query }: ExperimentQuery): Promise<Page<Experiment>> {
    const stop_time = running === undefined ? undefined : running ? IsNull() : Not(IsNull());
    const where = defined({ name: containing(query.q), stop_time });
    return findPage(this.experiments, query, { where, order: { start_time: 'DESC', id: 'DESC' } }, presentExperiment);
  }

  find(id: string): Promise<ExperimentEntity> {
    return findOr404(this.experiments, 'experiment', id);
  }

  async get(id: string): Promise<Experiment> {
    return presentExperiment(await this.find(id));
  }

  async create(actor: Principal, body: ExperimentCreate): Promise<Created> {
    const fields = await this.checked(body, { start_time: this.clock.now(), stop_time: null, event_ids: null });
    const { id, name, stop_time } = await this.experiments.manager.transaction(async (manager) => {
      const experiment = await manager.save(this.experiments.create({ ...fields, user_id: actor.id }));
      if (experiment.stop_time === null) await this.sendNotice(manager, experiment);
      return experiment;
    });
    const action = stop_time === null ? 'started' : 'marked';
    await this.announce(id, action);
    await this.logs.write(`${actor.username} ${action} the experiment "${name}".`, 'info', actor.id);
    return created('Experiment', id);
  }

  async update(id: string, body: ExperimentUpdate): Promise<Status> {
    const { start_time, stop_time, event_ids } = await this.find(id);
    await this.checked(body, { start_time, stop_time, event_ids });
    await this.change(id, () => columnsOf(body));
    await this.announce(id, 'updated');
    return done('Experiment updated.');
  }

  async stop(actor: Principal, id: string): Promise<Status> {
    const { name, start_time } = await this.find(id);
    const stop_time = Math.max(start_time, this.clock.now());
    const stopped = await this.change(id, (current) => (current.stop_time === null ? { stop_time } : {}));
    if (!stopped) return done('The experiment was already stopped.');
    await this.announce(id, 'stopped');
    await this.logs.write(`${actor.username} stopped the experiment "${name}".`, 'info', actor.id);
    return done('Experiment stopped.');
  }

  async delete(id: string): Promise<Status> {
    await this.find(id);
    await this.experiments.delete(id);
    await this.announce(id, 'deleted');
    return done('Experiment deleted. Its measurements are kept.');
  }

  async summary(id: string): Promise<ExperimentSummary> {
    const experiment = await this.find(id);
    const range = rangeOfExperiment(experiment);
    const selected = (await this.catalog.get()).select(experiment.event_ids);
    const summaries = await this.store.readEach(keysOf(selected), (reader) => reader.summary(range));
    const events = selected.flatMap(({ id: event_public_id, name, unit }, index) => {
      const summary = summaries[index];
      return summary ? [{ event_public_id, name, unit, ...presentStatistics(summary) }] : [];
    });
    return {
      duration_seconds: Math.max(0, (experiment.stop_time ?? this.clock.now()) - range.start) / MICROS_PER_SECOND,
      samples: events.reduce((total, { count }) => total + count, 0),
      events,
    };
  }

  /** The columns that result from applying the body to `current`, if they are valid. */
  private async checked(body: ExperimentUpdate, current: Extent): Promise<Partial<ExperimentEntity>> {
    const result = { ...current, ...columnsOf(body) };
    const catalog = await this.catalog.get();
    // An event that was deleted since may stay listed, so that a client can send back what it read.
    for (const id of body.event_public_ids ?? []) if (!current.event_ids?.includes(id)) catalog.require(id);
    if (result.stop_time !== null && result.stop_time < result.start_time) {
      throw invalid({ path: 'stopped_on', message: 'Must not be before started_on' });
    }
    return result;
  }

  /** Writes the columns that `edit` gives, and says whether that stopped the experiment or made it run again. */
  private change(id: string, edit: (current: ExperimentEntity) => Partial<ExperimentEntity>): Promise<boolean> {
    return this.experiments.manager.transaction(async (manager) => {
      const experiments = manager.withRepository(this.experiments);
      const before = await experiments.findOne({ where: { id }, lock: { mode: 'for_no_key_update' } });
      if (!before) throw notFound('experiment', id);
      const fields = edit(before);
      await updateSent(experiments, id, fields);
      const after = { ...before, ...fields };
      const switched = (before.stop_time === null) !== (after.stop_time === null);
      if (switched) await this.sendNotice(manager, after);
      return switched;
    });
  }

  private sendNotice(manager: EntityManager, { id, name, start_time, stop_time }: ExperimentEntity): Promise<void> {
    const type = stop_time === null ? 'experiment.started' : 'experiment.stopped';
    const body = { experiment: name, experiment_public_id: id };
    return this.outbox.add(manager, [{ type, time: stop_time ?? start_time, body, orderKey: id }]);
  }

  private async announce(id: string, action: string): Promise<void> {
    await this.notices.changed('experiments');
    await this.notices.announce({ topic: 'experiments', action, public_id: id });
  }
}

type Extent = Pick<ExperimentEntity, 'start_time' | 'stop_time' | 'event_ids'>;

const columnsOf = ({
  event_public_ids,
  started_on,
  stopped_on,
  ...rest
}: ExperimentUpdate): Partial<ExperimentEntity> =>
  defined({ ...rest, event_ids: event_public_ids, start_time: started_on, stop_time: stopped_on });
