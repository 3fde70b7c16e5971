import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiProduces } from '@nestjs/swagger';
import contentDisposition from 'content-disposition';
import type { FastifyReply } from 'fastify';
import { ExportQuery } from '@labwatch/contracts';
import { Allow } from '../platform/http/access';
import { API } from '../platform/http/replies';
import { ExportsService, type Download } from './exports.service';

/** Fastify breaks the connection if the stream fails, so a file that was cut short never looks whole. */
function send(reply: FastifyReply, { fileName, type, body }: Download): void {
  const fallback = fileName.replace(/[^ -~]/g, '_');
  void reply.type(type).header('content-disposition', contentDisposition(fileName, { fallback })).send(body);
}

@Controller(API)
@ApiProduces('text/csv')
export class ExportsController {
  constructor(private readonly exports: ExportsService) {}

  @Get('experiments/:id/export/csv')
  @Allow('viewer')
  async experiment(@Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    send(reply, await this.exports.experiment(id));
  }

  @Get('datapoints/export')
  @Allow('viewer')
  async range(@Query({ schema: ExportQuery }) query: ExportQuery, @Res() reply: FastifyReply): Promise<void> {
    send(reply, await this.exports.range(query));
  }
}
