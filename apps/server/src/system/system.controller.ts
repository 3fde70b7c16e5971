import { Controller, Get, HttpStatus, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Health, SystemHealth, SystemInfo } from '@labwatch/contracts';
import { Allow, Public } from '../platform/http/access';
import { API, Returns } from '../platform/http/replies';
import { SystemService } from './system.service';

@Controller()
export class SystemController {
  constructor(private readonly system: SystemService) {}

  @Get('health')
  @Public()
  @Returns(Health)
  async health(@Res() reply: FastifyReply): Promise<void> {
    const health = await this.system.health();
    if (health.database === 'error') reply.status(HttpStatus.SERVICE_UNAVAILABLE).header('retry-after', 2);
    void reply.send(health);
  }

  @Get(`${API}/system/health`)
  @Allow('viewer')
  @Returns(SystemHealth)
  healthByComponent(): Promise<SystemHealth> {
    return this.system.healthByComponent();
  }

  @Get(`${API}/system/info`)
  @Allow('viewer')
  @Returns(SystemInfo)
  info(): Promise<SystemInfo> {
    return this.system.info();
  }
}
