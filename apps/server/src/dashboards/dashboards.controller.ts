import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import {
  Dashboard,
  DashboardCreate,
  DashboardUpdate,
  ListQuery,
  pageOf,
  Status,
  Widget,
  WidgetCreate,
  WidgetUpdate,
  type Page,
} from '@labwatch/contracts';
import { Actor, Allow, type Principal } from '../platform/http/access';
import { API, Returns } from '../platform/http/replies';
import { DashboardsService } from './dashboards.service';

@Controller(`${API}/dashboards`)
export class DashboardsController {
  constructor(private readonly dashboards: DashboardsService) {}

  @Get()
  @Allow('viewer')
  @Returns(pageOf(Dashboard))
  list(@Actor() actor: Principal, @Query({ schema: ListQuery }) query: ListQuery): Promise<Page<Dashboard>> {
    return this.dashboards.list(actor, query);
  }

  @Post()
  @Allow('operator')
  @Returns(Dashboard, 201)
  create(@Actor() actor: Principal, @Body({ schema: DashboardCreate }) body: DashboardCreate): Promise<Dashboard> {
    return this.dashboards.create(actor, body);
  }

  @Get(':id')
  @Allow('viewer')
  @Returns(Dashboard)
  get(@Actor() actor: Principal, @Param('id') id: string): Promise<Dashboard> {
    return this.dashboards.get(actor, id);
  }

  @Put(':id')
  @Allow('operator')
  @Returns(Status)
  update(
    @Actor() actor: Principal,
    @Param('id') id: string,
    @Body({ schema: DashboardUpdate }) body: DashboardUpdate,
  ): Promise<Status> {
    return this.dashboards.update(actor, id, body);
  }

  @Delete(':id')
  @Allow('operator')
  @Returns(Status)
  delete(@Actor() actor: Principal, @Param('id') id: string): Promise<Status> {
    return this.dashboards.delete(actor, id);
  }

  @Post(':id/widgets')
  @Allow('operator')
  @Returns(Widget, 201)
  addWidget(
    @Actor() actor: Principal,
    @Param('id') id: string,
    @Body({ schema: WidgetCreate }) body: WidgetCreate,
  ): Promise<Widget> {
    return this.dashboards.addWidget(actor, id, body);
  }

  @Put(':id/widgets/:widgetId')
  @Allow('operator')
  @Returns(Status)
  updateWidget(
    @Actor() actor: Principal,
    @Param('id') id: string,
    @Param('widgetId') widgetId: string,
    @Body({ schema: WidgetUpdate }) body: WidgetUpdate,
  ): Promise<Status> {
    return this.dashboards.updateWidget(actor, id, widgetId, body);
  }

  @Delete(':id/widgets/:widgetId')
  @Allow('operator')
  @Returns(Status)
  deleteWidget(
    @Actor() actor: Principal,
    @Param('id') id: string,
    @Param('widgetId') widgetId: string,
  ): Promise<Status> {
    return this.dashboards.deleteWidget(actor, id, widgetId);
  }
}
