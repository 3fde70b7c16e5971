import { Controller, Post } from '@nestjs/common';
import { Created } from '@labwatch/contracts';
import { Allow } from '../platform/http/access';
import { API, Returns } from '../platform/http/replies';
import { ProvisioningService } from './provisioning.service';

@Controller(`${API}/plugins`)
export class ProvisioningController {
  constructor(private readonly provisioning: ProvisioningService) {}

  @Post('demo')
  @Allow('admin')
  @Returns(Created, 201)
  addDemo(): Promise<Created> {
    return this.provisioning.addDemo();
  }
}
