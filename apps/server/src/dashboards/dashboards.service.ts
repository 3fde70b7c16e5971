import { ConflictException, ForbiddenException, Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { In, Repository, type EntityManager } from 'typeorm';
import {
  MAX_WIDGETS,
  type Dashboard,
  type DashboardCreate,
  type DashboardUpdate,
  type ListQuery,
  type Page,
  type Status,
  type Widget,
  type WidgetCreate,
  type WidgetUpdate,
} from '@labwatch/contracts';
import { EventCatalog } from '../events/event-catalog';
import { containing, defined, findOr404, findPage, OLDEST_FIRST, updateSent } from '../platform/database/records';
import type { Principal } from '../platform/http/access';
import { done } from '../platform/http/replies';
import { DashboardEntity, presentWidget, WidgetEntity } from './dashboard.entity';

@Injectable()
export class DashboardsService {
  constructor(
    @InjectRepository(DashboardEntity) private readonly dashboards: Repository<DashboardEntity>,
    @InjectRepository(WidgetEntity) private readonly widgets: Repository<WidgetEntity>,
    private readonly catalog: EventCatalog,
  ) {}

  async list(actor: Principal, query: ListQuery): Promise<Page<Dashboard>> {
    const named = defined({ name: containing(query.q) });
    const where = [
      { ...named, is_global: true },
      { ...named, user_id: actor.id },
    ];
    const page = await findPage(this.dashboards, query, { where, order: OLDEST_FIRST }, (dashboard) => dashboard);
    return { ...page, data: await this.withWidgets(page.data) };
  }

  async get(actor: Principal, id: string): Promise<Dashboard> {
    const dashboard = await findOr404(this.dashboards, 'dashboard', id);
    if (!dashboard.is_global && !mayChange(actor, dashboard)) {
      throw new ForbiddenException('This dashboard is private to its owner.');
    }
    return (await this.withWidgets([dashboard]))[0];
  }

  async create(actor: Principal, body: DashboardCreate): Promise<Dashboard> {
    await this.requireEvents(body.widgets);
    const id = await this.dashboards.manager.transaction((manager) => this.insert(manager, actor.id, body));
    return this.get(actor, id);
  }

  /** Stores a dashboard with its widgets in the caller's transaction, and gives its id. */
  async insert(
    manager: EntityManager,
    user_id: string | null,
    { widgets, ...fields }: DashboardCreate,
  ): Promise<string> {
    const { id } = await manager.save(this.dashboards.create({ ...fields, user_id }));
    await manager.save(widgets.map((widget) => this.widgets.create({ ...widget, dashboard_id: id })));
    return id;
  }

  async update(actor: Principal, id: string, { layout = [], ...fields }: DashboardUpdate): Promise<Status> {
    await this.requireChangeable(actor, id);
    await this.dashboards.manager.transaction(async (manager) => {
      const widgets = manager.getRepository(WidgetEntity);
      await updateSent(manager.getRepository(DashboardEntity), id, fields);
      for (const { public_id, ...place } of layout) {
        await findOr404(widgets, 'widget', public_id, { dashboard_id: id });
        await widgets.update(public_id, place);
      }
    });
    return done('Dashboard updated.');
  }

  async delete(actor: Principal, id: string): Promise<Status> {
    await this.requireChangeable(actor, id);
    await this.dashboards.delete(id);
    return done('Dashboard deleted.');
  }

  async addWidget(actor: Principal, dashboard_id: string, body: WidgetCreate): Promise<Widget> {
    await this.requireChangeable(actor, dashboard_id);
    await this.requireEvents([body]);
    if ((await this.widgets.countBy({ dashboard_id })) >= MAX_WIDGETS) {
      throw new ConflictException(`A dashboard holds at most ${MAX_WIDGETS} widgets.`);
    }
    return presentWidget(await this.widgets.save(this.widgets.create({ ...body, dashboard_id })));
  }

  async updateWidget(actor: Principal, dashboard_id: string, id: string, fields: WidgetUpdate): Promise<Status> {
    await this.requireChangeable(actor, dashboard_id);
    await findOr404(this.widgets, 'widget', id, { dashboard_id });
    await this.requireEvents([fields]);
    await updateSent(this.widgets, id, fields);
    return done('Widget updated.');
  }

  async deleteWidget(actor: Principal, dashboard_id: string, id: string): Promise<Status> {
    await this.requireChangeable(actor, dashboard_id);
    await findOr404(this.widgets, 'widget', id, { dashboard_id });
    await this.widgets.delete(id);
    return done('Widget deleted.');
  }

  private async requireChangeable(actor: Principal, id: string): Promise<void> {
    if (!mayChange(actor, await findOr404(this.dashboards, 'dashboard', id))) {
      throw new ForbiddenException('Only its owner or an admin can change this dashboard.');
    }
  }

  private async requireEvents(widgets: WidgetUpdate[]): Promise<void> {
    const catalog = await this.catalog.get();
    for (const { event_public_id } of widgets)
      if (typeof event_public_id === 'string') catalog.require(event_public_id);
  }

  private async withWidgets(dashboards: DashboardEntity[]): Promise<Dashboard[]> {
    const where = { dashboard_id: In(dashboards.map(({ id }) => id)) };
    const widgets = await this.widgets.find({ where, order: OLDEST_FIRST });
    return dashboards.map(({ id, name, is_global, created_on, user_id }) => ({
      public_id: id,
      name,
      is_global,
      created_on: created_on.toISOString(),
      user_public_id: user_id,
      widgets: widgets.filter((widget) => widget.dashboard_id === id).map(presentWidget),
    }));
  }
}

const mayChange = (actor: Principal, dashboard: DashboardEntity): boolean =>
  actor.role === 'admin' || dashboard.user_id === actor.id;
