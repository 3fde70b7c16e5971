import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import {
  Created,
  InstanceCreate,
  InstanceUpdate,
  ListQuery,
  pageOf,
  PluginInfo,
  PluginInstance,
  Status,
  type Page,
} from '@labwatch/contracts';
import { Actor, Allow, type Principal } from '../platform/http/access';
import { API, Returns } from '../platform/http/replies';
import { DriverCatalog } from './driver-catalog';
import { PluginsService } from './plugins.service';

@Controller(`${API}/plugins`)
export class PluginsController {
  constructor(
    private readonly plugins: PluginsService,
    private readonly drivers: DriverCatalog,
  ) {}

  @Get('available')
  @Allow('viewer')
  @Returns(PluginInfo.array())
  async available(): Promise<PluginInfo[]> {
    await this.drivers.refresh();
    return this.drivers.available();
  }

  @Get()
  @Allow('viewer')
  @Returns(pageOf(PluginInstance))
  list(@Query({ schema: ListQuery }) query: ListQuery): Promise<Page<PluginInstance>> {
    return this.plugins.list(query);
  }

  @Post()
  @Allow('admin')
  @Returns(Created, 201)
  create(@Actor() actor: Principal, @Body({ schema: InstanceCreate }) body: InstanceCreate): Promise<Created> {
    return this.plugins.create(actor, body);
  }

  @Get(':id')
  @Allow('viewer')
  @Returns(PluginInstance)
  get(@Param('id') id: string): Promise<PluginInstance> {
    return this.plugins.get(id);
  }

  @Put(':id')
  @Allow('admin')
  @Returns(Status)
  update(@Param('id') id: string, @Body({ schema: InstanceUpdate }) body: InstanceUpdate): Promise<Status> {
    return this.plugins.update(id, body);
  }

  @Delete(':id')
  @Allow('admin')
  @Returns(Status)
  delete(@Param('id') id: string): Promise<Status> {
    return this.plugins.delete(id);
  }
}
