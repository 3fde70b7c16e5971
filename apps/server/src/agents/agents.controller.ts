import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import { AgentFields, AgentInfo, AgentToken, ListQuery, pageOf, Status, type Page } from '@labwatch/contracts';
import { Allow } from '../platform/http/access';
import { API, Returns } from '../platform/http/replies';
import { AgentsService } from './agents.service';

@Controller(`${API}/agents`)
export class AgentsController {
  constructor(private readonly agents: AgentsService) {}

  @Get()
  @Allow('viewer')
  @Returns(pageOf(AgentInfo))
  list(@Query({ schema: ListQuery }) query: ListQuery): Promise<Page<AgentInfo>> {
    return this.agents.list(query);
  }

  @Post()
  @Allow('admin')
  @Returns(AgentToken, 201)
  create(@Body({ schema: AgentFields }) body: AgentFields): Promise<AgentToken> {
    return this.agents.create(body);
  }

  @Get(':id')
  @Allow('viewer')
  @Returns(AgentInfo)
  get(@Param('id') id: string): Promise<AgentInfo> {
    return this.agents.get(id);
  }

  @Put(':id')
  @Allow('admin')
  @Returns(Status)
  update(@Param('id') id: string, @Body({ schema: AgentFields }) body: AgentFields): Promise<Status> {
    return this.agents.update(id, body);
  }

  @Post(':id/token')
  @Allow('admin')
  @Returns(AgentToken)
  rotateToken(@Param('id') id: string): Promise<AgentToken> {
    return this.agents.rotateToken(id);
  }

  @Delete(':id')
  @Allow('admin')
  @Returns(Status)
  delete(@Param('id') id: string): Promise<Status> {
    return this.agents.delete(id);
  }
}
