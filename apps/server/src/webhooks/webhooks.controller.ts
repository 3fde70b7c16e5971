import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import { z } from 'zod';
import {
  Created,
  Delivery,
  DeliveryQuery,
  ListQuery,
  pageOf,
  Status,
  Webhook,
  WebhookConfig,
  WebhookCreate,
  WebhookPreset,
  WebhookPreview,
  WebhookPreviewRequest,
  WebhookTestRequest,
  WebhookUpdate,
  type Page,
} from '@labwatch/contracts';
import { Actor, Allow, type Principal } from '../platform/http/access';
import { API, Returns } from '../platform/http/replies';
import { DeliveriesService } from './deliveries.service';
import { WebhooksService } from './webhooks.service';

@Controller(`${API}/webhooks`)
export class WebhooksController {
  constructor(
    private readonly webhooks: WebhooksService,
    private readonly deliveries: DeliveriesService,
  ) {}

  @Get()
  @Allow('admin')
  @Returns(pageOf(Webhook))
  list(@Query({ schema: ListQuery }) query: ListQuery): Promise<Page<Webhook>> {
    return this.webhooks.list(query);
  }

  @Post()
  @Allow('admin')
  @Returns(Created, 201)
  create(@Actor() actor: Principal, @Body({ schema: WebhookCreate }) body: WebhookCreate): Promise<Created> {
    return this.webhooks.create(actor, body);
  }

  @Get('presets')
  @Allow('admin')
  @Returns(z.array(WebhookPreset))
  presets(): WebhookPreset[] {
    return this.webhooks.presets();
  }

  @Post('preview')
  @Allow('admin', 'read')
  @Returns(WebhookPreview)
  preview(@Body({ schema: WebhookPreviewRequest }) body: WebhookPreviewRequest): Promise<WebhookPreview> {
    return this.webhooks.preview(body);
  }

  @Get('config')
  @Allow('admin')
  @Returns(WebhookConfig)
  getConfig(): Promise<WebhookConfig> {
    return this.webhooks.getConfig();
  }

  @Put('config')
  @Allow('admin')
  @Returns(Status)
  setConfig(@Actor() actor: Principal, @Body({ schema: WebhookConfig }) body: WebhookConfig): Promise<Status> {
    return this.webhooks.setConfig(actor, body);
  }

  @Get('deliveries')
  @Allow('admin')
  @Returns(pageOf(Delivery))
  listAllDeliveries(@Query({ schema: DeliveryQuery }) query: DeliveryQuery): Promise<Page<Delivery>> {
    return this.deliveries.list(query);
  }

  @Get(':id')
  @Allow('admin')
  @Returns(Webhook)
  get(@Param('id') id: string): Promise<Webhook> {
    return this.webhooks.get(id);
  }

  @Put(':id')
  @Allow('admin')
  @Returns(Status)
  update(@Param('id') id: string, @Body({ schema: WebhookUpdate }) body: WebhookUpdate): Promise<Status> {
    return this.webhooks.update(id, body);
  }

  @Delete(':id')
  @Allow('admin')
  @Returns(Status)
  delete(@Param('id') id: string): Promise<Status> {
    return this.webhooks.delete(id);
  }

  @Post(':id/test')
  @Allow('admin')
  @Returns(Delivery)
  test(
    @Param('id') id: string,
    @Body({ schema: WebhookTestRequest.default({}) }) body: WebhookTestRequest,
  ): Promise<Delivery> {
    return this.deliveries.test(id, body);
  }

  @Get(':id/deliveries')
  @Allow('admin')
  @Returns(pageOf(Delivery))
  listDeliveries(
    @Param('id') id: string,
    @Query({ schema: DeliveryQuery }) query: DeliveryQuery,
  ): Promise<Page<Delivery>> {
    return this.deliveries.list(query, id);
  }

  @Post(':id/deliveries/:deliveryId/retry')
  @Allow('admin')
  @Returns(Status)
  retry(@Param('id') id: string, @Param('deliveryId') deliveryId: string): Promise<Status> {
    return this.deliveries.retry(id, deliveryId);
  }
}
