import { Body, Controller, Get, Param, Post, Put, Query } from '@nestjs/common';
import { Created, LogCreate, LogEntry, LogQuery, LogUpdate, pageOf, Status, type Page } from '@labwatch/contracts';
import { Actor, Allow, type Principal } from '../platform/http/access';
import { API, Returns } from '../platform/http/replies';
import { LogsService } from './logs.service';

@Controller([`${API}/logging`, `${API}/logs`])
export class LogsController {
  constructor(private readonly logs: LogsService) {}

  @Get()
  @Allow('viewer')
  @Returns(pageOf(LogEntry))
  list(@Query({ schema: LogQuery }) query: LogQuery): Promise<Page<LogEntry>> {
    return this.logs.list(query);
  }

  @Post()
  @Allow('operator')
  @Returns(Created, 201)
  create(@Actor() actor: Principal, @Body({ schema: LogCreate }) body: LogCreate): Promise<Created> {
    return this.logs.write(body.content, body.logging_type, actor.id);
  }

  @Get(':id')
  @Allow('viewer')
  @Returns(LogEntry)
  get(@Param('id') id: string): Promise<LogEntry> {
    return this.logs.get(id);
  }

  @Put(':id')
  @Allow('operator')
  @Returns(Status)
  update(@Param('id') id: string, @Body({ schema: LogUpdate }) body: LogUpdate): Promise<Status> {
    return this.logs.update(id, body);
  }
}
