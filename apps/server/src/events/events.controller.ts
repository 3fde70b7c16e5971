import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import { Created, EventCreate, EventUpdate, LabEvent, ListQuery, pageOf, Status, type Page } from '@labwatch/contracts';
import { Actor, Allow, type Principal } from '../platform/http/access';
import { API, Returns } from '../platform/http/replies';
import { EventsService } from './events.service';

@Controller(`${API}/events`)
export class EventsController {
  constructor(private readonly events: EventsService) {}

  @Get()
  @Allow('viewer')
  @Returns(pageOf(LabEvent))
  list(@Query({ schema: ListQuery }) query: ListQuery): Promise<Page<LabEvent>> {
    return this.events.list(query);
  }

  @Post()
  @Allow('operator')
  @Returns(Created, 201)
  create(@Actor() actor: Principal, @Body({ schema: EventCreate }) body: EventCreate): Promise<Created> {
    return this.events.create(actor, body);
  }

  @Get(':id')
  @Allow('viewer')
  @Returns(LabEvent)
  get(@Param('id') id: string): Promise<LabEvent> {
    return this.events.get(id);
  }

  @Put(':id')
  @Allow('operator')
  @Returns(Status)
  update(@Param('id') id: string, @Body({ schema: EventUpdate }) body: EventUpdate): Promise<Status> {
    return this.events.update(id, body);
  }

  @Delete(':id')
  @Allow('operator')
  @Returns(Status)
  delete(@Param('id') id: string): Promise<Status> {
    return this.events.delete(id);
  }
}
