import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { EventsModule } from '../events/events.module';
import { LogsModule } from '../logs/logs.module';
import { OutboxModule } from '../outbox/outbox.module';
import { StoreModule } from '../store/store.module';
import { DeliveriesService } from './deliveries.service';
import { DeliveryEntity } from './delivery.entity';
import { Attempts } from './delivery/attempts';
import { Courier } from './delivery/courier';
import { Relay } from './delivery/relay';
import { Sender } from './delivery/sender';
import { ReadingSource } from './sources/reading.source';
import { StatusSource } from './sources/status.source';
import { Subscriptions } from './subscriptions';
import { WebhookEditor } from './webhook-editor';
import { WebhookSecrets } from './webhook-secrets';
import { WebhookEntity } from './webhook.entity';
import { WebhooksHealth } from './webhooks-health';
import { WebhooksController } from './webhooks.controller';
import { WebhooksService } from './webhooks.service';

@Module({
  imports: [
    TypeOrmModule.forFeature([WebhookEntity, DeliveryEntity]),
    EventsModule,
    LogsModule,
    OutboxModule,
    StoreModule,
  ],
  controllers: [WebhooksController],
  providers: [
    Attempts,
    Courier,
    DeliveriesService,
    ReadingSource,
    Relay,
    Sender,
    StatusSource,
    Subscriptions,
    WebhookEditor,
    WebhookSecrets,
    WebhooksHealth,
    WebhooksService,
  ],
})
export class WebhooksModule {}
