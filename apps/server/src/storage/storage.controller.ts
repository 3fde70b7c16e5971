import { Body, Controller, Get, Put } from '@nestjs/common';
import { Retention, Status, Storage } from '@labwatch/contracts';
import { Actor, Allow, type Principal } from '../platform/http/access';
import { API, Returns } from '../platform/http/replies';
import { RetentionService } from './retention.service';
import { StorageService } from './storage.service';

@Controller(`${API}/system`)
export class StorageController {
  constructor(
    private readonly storage: StorageService,
    private readonly retention: RetentionService,
  ) {}

  @Get('storage')
  @Allow('viewer')
  @Returns(Storage)
  describe(): Promise<Storage> {
    return this.storage.describe();
  }

  @Get('retention')
  @Allow('viewer')
  @Returns(Retention)
  getRetention(): Promise<Retention> {
    return this.retention.get();
  }

  @Put('retention')
  @Allow('admin')
  @Returns(Status)
  setRetention(@Actor() actor: Principal, @Body({ schema: Retention }) body: Retention): Promise<Status> {
    return this.retention.set(actor, body);
  }
}
