import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { EventsModule } from '../events/events.module';
import { AssignmentsService } from './assignments.service';
import { DriverCatalog } from './driver-catalog';
import { InstanceConfigs } from './instance-configs';
import { InstanceEntity } from './instance.entity';
import { MappingEntity } from './mapping.entity';
import { MappingsController } from './mappings.controller';
import { MappingsService } from './mappings.service';
import { PluginsController } from './plugins.controller';
import { PluginsService } from './plugins.service';
import { PushLinker } from './push-linker';

@Module({
  imports: [TypeOrmModule.forFeature([InstanceEntity, MappingEntity]), EventsModule],
  controllers: [PluginsController, MappingsController],
  providers: [PluginsService, MappingsService, AssignmentsService, DriverCatalog, InstanceConfigs, PushLinker],
  exports: [InstanceConfigs, PluginsService, AssignmentsService, DriverCatalog],
})
export class PluginsModule {}
