import { Controller, Get, Param, Req, StreamableFile, UnauthorizedException } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { AGENT_PACKAGES_PATH } from '@labwatch/contracts';
import { AgentsService } from '../agents/agents.service';
import { headerToken } from '../auth/presented-token';
import { Public } from '../platform/http/access';
import { DistributionService } from './distribution.service';

/** Part of the agents' protocol. It takes an agent's token and a hash, which only an agent that needs it is told. */
@ApiExcludeController()
@Controller(AGENT_PACKAGES_PATH)
export class DistributionController {
  constructor(
    private readonly distribution: DistributionService,
    private readonly agents: AgentsService,
  ) {}

  @Get(':sha256')
  @Public()
  async download(@Param('sha256') sha256: string, @Req() request: FastifyRequest): Promise<StreamableFile> {
    if (!(await this.agents.hasToken(headerToken(request.raw))))
      throw new UnauthorizedException("This needs an agent's token.");
    const { stream, length } = await this.distribution.tarball(sha256);
    return new StreamableFile(stream, { type: 'application/gzip', length });
  }
}
