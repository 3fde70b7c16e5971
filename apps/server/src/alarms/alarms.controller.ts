import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { Alarm, AlarmQuery, AlarmSummary, pageOf, ShelveRequest, Status, type Page } from '@labwatch/contracts';
import { Actor, Allow, type Principal } from '../platform/http/access';
import { API, Returns } from '../platform/http/replies';
import { AlarmsService } from './alarms.service';

@Controller(`${API}/alarms`)
export class AlarmsController {
  constructor(private readonly alarms: AlarmsService) {}

  @Get()
  @Allow('viewer')
  @Returns(pageOf(Alarm))
  list(@Query({ schema: AlarmQuery }) query: AlarmQuery): Promise<Page<Alarm>> {
    return this.alarms.list(query);
  }

  @Get('summary')
  @Allow('viewer')
  @Returns(AlarmSummary)
  summary(): Promise<AlarmSummary> {
    return this.alarms.summary();
  }

  @Get(':id')
  @Allow('viewer')
  @Returns(Alarm)
  get(@Param('id') id: string): Promise<Alarm> {
    return this.alarms.get(id);
  }

  @Post(':id/acknowledge')
  @Allow('operator')
  @Returns(Status)
  acknowledge(@Actor() actor: Principal, @Param('id') id: string): Promise<Status> {
    return this.alarms.acknowledge(actor, id);
  }

  @Post(':id/shelve')
  @Allow('operator')
  @Returns(Status)
  shelve(@Param('id') id: string, @Body({ schema: ShelveRequest }) body: ShelveRequest): Promise<Status> {
    return this.alarms.shelve(id, body);
  }

  @Post(':id/unshelve')
  @Allow('operator')
  @Returns(Status)
  unshelve(@Param('id') id: string): Promise<Status> {
    return this.alarms.unshelve(id);
  }
}
