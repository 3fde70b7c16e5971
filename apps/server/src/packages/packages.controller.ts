import { Controller, Delete, Get, Param, Post, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { Created, MAX_PACKAGE_BYTES, PluginPackage, Status } from '@labwatch/contracts';
import { Actor, Allow, type Principal } from '../platform/http/access';
import { API, Returns } from '../platform/http/replies';
import { PackagesService } from './packages.service';
import { readUploadedFile } from './uploaded-file';

@Controller(`${API}/plugins/packages`)
export class PackagesController {
  constructor(private readonly packages: PackagesService) {}

  @Get()
  @Allow('viewer')
  @Returns(PluginPackage.array())
  list(): Promise<PluginPackage[]> {
    return this.packages.list();
  }

  @Post('upload')
  @Allow('admin')
  @ApiConsumes('multipart/form-data')
  @ApiBody({
    schema: { type: 'object', required: ['file'], properties: { file: { type: 'string', format: 'binary' } } },
  })
  @Returns(Created, 201)
  async upload(@Actor() actor: Principal, @Req() request: FastifyRequest): Promise<Created> {
    return this.packages.install(actor, await readUploadedFile(request.raw, MAX_PACKAGE_BYTES));
  }

  @Delete(':id')
  @Allow('admin')
  @Returns(Status)
  delete(@Actor() actor: Principal, @Param('id') id: string): Promise<Status> {
    return this.packages.delete(actor, id);
  }
}
