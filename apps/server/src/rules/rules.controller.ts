import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import {
  Created,
  pageOf,
  Preview,
  PreviewRequest,
  Rule,
  RuleCreate,
  RuleQuery,
  RuleUpdate,
  Status,
  Threshold,
  type Page,
} from '@labwatch/contracts';
import { Actor, Allow, type Principal } from '../platform/http/access';
import { API, Returns } from '../platform/http/replies';
import { PreviewService } from './preview.service';
import { RulesService } from './rules.service';

@Controller(`${API}/rules`)
export class RulesController {
  constructor(
    private readonly rules: RulesService,
    private readonly previews: PreviewService,
  ) {}

  @Get()
  @Allow('admin')
  @Returns(pageOf(Rule))
  list(@Query({ schema: RuleQuery }) query: RuleQuery): Promise<Page<Rule>> {
    return this.rules.list(query);
  }

  @Post()
  @Allow('admin')
  @Returns(Created, 201)
  create(@Actor() actor: Principal, @Body({ schema: RuleCreate }) body: RuleCreate): Promise<Created> {
    return this.rules.create(actor, body);
  }

  @Get('thresholds')
  @Allow('viewer')
  @Returns(Threshold.array())
  thresholds(): Promise<Threshold[]> {
    return this.rules.thresholds();
  }

  @Post('preview')
  @Allow('admin', 'read')
  @Returns(Preview)
  preview(@Body({ schema: PreviewRequest }) body: PreviewRequest): Promise<Preview> {
    return this.previews.run(body);
  }

  @Get(':id')
  @Allow('admin')
  @Returns(Rule)
  get(@Param('id') id: string): Promise<Rule> {
    return this.rules.get(id);
  }

  @Put(':id')
  @Allow('admin')
  @Returns(Status)
  update(@Param('id') id: string, @Body({ schema: RuleUpdate }) body: RuleUpdate): Promise<Status> {
    return this.rules.update(id, body);
  }

  @Delete(':id')
  @Allow('admin')
  @Returns(Status)
  delete(@Param('id') id: string): Promise<Status> {
    return this.rules.delete(id);
  }
}
