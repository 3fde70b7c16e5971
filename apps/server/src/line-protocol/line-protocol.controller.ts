import { BadRequestException, Controller, Get, Header, HttpCode, Post, Query, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { InfluxQuery, WriteQuery } from '@labwatch/contracts';
import { Actor, Allow, Public, type Principal } from '../platform/http/access';
import { readBody } from '../platform/http/raw-body';
import { RawBodyRoute } from '../platform/http/replies';
import { LineProtocolService } from './line-protocol.service';

const MAX_QUERY_BYTES = 1024 * 1024;

/** The routes of InfluxDB 1 and 2 that a writer needs. */
@Controller()
export class LineProtocolController {
  constructor(private readonly lines: LineProtocolService) {}

  @Post(['write', 'api/v2/write'])
  @Allow('operator', 'ingest')
  @RawBodyRoute()
  @ApiConsumes('text/plain')
  @ApiBody({ schema: { type: 'string', example: 'reactor,room=2 temperature=21.5' } })
  @HttpCode(204)
  write(
    @Actor() actor: Principal,
    @Req() request: FastifyRequest,
    @Query({ schema: WriteQuery }) query: WriteQuery,
  ): Promise<void> {
    return this.lines.write(actor, request.raw, query.precision);
  }

  @Get('ping')
  @Public()
  @Header('x-influxdb-version', 'Labwatch')
  @HttpCode(204)
  ping(): void {
    return;
  }

  /** Telegraf asks for its database before it writes. There is only one, so it always exists. */
  @Post('query')
  @Allow('operator', 'ingest')
  @RawBodyRoute()
  @HttpCode(200)
  async query(@Req() request: FastifyRequest, @Query({ schema: InfluxQuery }) query: InfluxQuery): Promise<object> {
    const form = new URLSearchParams(String(await readBody(request.raw, MAX_QUERY_BYTES)));
    if (!/^\s*create\s+database\s/i.test(query.q ?? form.get('q') ?? '')) {
      throw new BadRequestException(
        'Of InfluxQL only CREATE DATABASE is accepted. Read with /api/v1/datapoints/series.',
      );
    }
    return { results: [{ statement_id: 0 }] };
  }
}
