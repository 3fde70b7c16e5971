import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import {
  BatchReply,
  Created,
  Datapoint,
  DatapointBatch,
  DatapointCreate,
  DatapointQuery,
  MAX_BATCH_BYTES,
  pageOf,
  RollupReply,
  RollupRequest,
  SeriesReply,
  SeriesRequest,
  Status,
  type Page,
} from '@labwatch/contracts';
import { Actor, Allow, type Principal } from '../platform/http/access';
import { API, BodyLimit, Returns } from '../platform/http/replies';
import { DatapointsService } from './datapoints.service';
import { HistoryService } from './history.service';

@Controller(`${API}/datapoints`)
export class DatapointsController {
  constructor(
    private readonly datapoints: DatapointsService,
    private readonly history: HistoryService,
  ) {}

  @Post()
  @Allow('operator', 'ingest')
  @Returns(Created, 201)
  create(@Actor() actor: Principal, @Body({ schema: DatapointCreate }) body: DatapointCreate): Promise<Created> {
    return this.datapoints.create(actor, body);
  }

  @Post('batch')
  @Allow('operator', 'ingest')
  @BodyLimit(MAX_BATCH_BYTES)
  @Returns(BatchReply, 201)
  createBatch(@Body({ schema: DatapointBatch }) body: DatapointBatch): Promise<BatchReply> {
    return this.datapoints.createBatch(body);
  }

  @Get()
  @Allow('viewer')
  @Returns(pageOf(Datapoint))
  list(@Query({ schema: DatapointQuery }) query: DatapointQuery): Promise<Page<Datapoint>> {
    return this.history.list(query);
  }

  @Get('latest')
  @Allow('viewer')
  @Returns(Datapoint.array())
  latest(): Promise<Datapoint[]> {
    return this.history.latest();
  }

  @Post('series')
  @Allow('viewer', 'read')
  @Returns(SeriesReply)
  series(@Body({ schema: SeriesRequest }) body: SeriesRequest): Promise<SeriesReply> {
    return this.history.series(body);
  }

  @Post('rollup')
  @Allow('viewer', 'read')
  @Returns(RollupReply)
  rollup(@Body({ schema: RollupRequest }) body: RollupRequest): Promise<RollupReply> {
    return this.history.rollup(body);
  }

  @Get(':id')
  @Allow('viewer')
  @Returns(Datapoint)
  get(@Param('id') id: string): Promise<Datapoint> {
    return this.history.get(id);
  }

  @Delete(':id')
  @Allow('operator')
  @Returns(Status)
  delete(@Param('id') id: string): Promise<Status> {
    return this.datapoints.delete(id);
  }
}
