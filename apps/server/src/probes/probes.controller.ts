import { Body, Controller, Post } from '@nestjs/common';
import { ConnectionTest, Discovery, ProbeRequest } from '@labwatch/contracts';
import { Allow } from '../platform/http/access';
import { API, Returns } from '../platform/http/replies';
import { ProbesService } from './probes.service';

@Controller(`${API}/plugins`)
export class ProbesController {
  constructor(private readonly probes: ProbesService) {}

  @Post('test')
  @Allow('admin')
  @Returns(ConnectionTest)
  test(@Body({ schema: ProbeRequest }) body: ProbeRequest): Promise<ConnectionTest> {
    return this.probes.run('test', body);
  }

  @Post('discover')
  @Allow('admin')
  @Returns(Discovery)
  discover(@Body({ schema: ProbeRequest }) body: ProbeRequest): Promise<Discovery> {
    return this.probes.run('discover', body);
  }
}
