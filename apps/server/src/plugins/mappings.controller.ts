import { Body, Controller, Delete, Get, Param, Post, Put } from '@nestjs/common';
import { ChannelMapping, Created, MappingCreate, MappingUpdate, Status } from '@labwatch/contracts';
import { Allow } from '../platform/http/access';
import { API, Returns } from '../platform/http/replies';
import { MappingsService } from './mappings.service';

@Controller(`${API}/plugins/:id/channels`)
export class MappingsController {
  constructor(private readonly mappings: MappingsService) {}

  @Get()
  @Allow('viewer')
  @Returns(ChannelMapping.array())
  list(@Param('id') id: string): Promise<ChannelMapping[]> {
    return this.mappings.list(id);
  }

  @Post()
  @Allow('admin')
  @Returns(Created, 201)
  create(@Param('id') id: string, @Body({ schema: MappingCreate }) body: MappingCreate): Promise<Created> {
    return this.mappings.create(id, body);
  }

  @Put(':mappingId')
  @Allow('admin')
  @Returns(Status)
  update(
    @Param('id') id: string,
    @Param('mappingId') mappingId: string,
    @Body({ schema: MappingUpdate }) body: MappingUpdate,
  ): Promise<Status> {
    return this.mappings.update(id, mappingId, body);
  }

  @Delete(':mappingId')
  @Allow('admin')
  @Returns(Status)
  delete(@Param('id') id: string, @Param('mappingId') mappingId: string): Promise<Status> {
    return this.mappings.delete(id, mappingId);
  }
}
