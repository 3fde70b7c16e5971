import { Column, Entity } from 'typeorm';
import type { Widget, WidgetType } from '@labwatch/contracts';
import { OwnedRecord, StoredRecord } from '../platform/database/records';

@Entity('dashboards')
export class DashboardEntity extends OwnedRecord {
  @Column('text')
  name!: string;

  @Column('boolean')
  is_global!: boolean;
}

@Entity('widgets')
export class WidgetEntity extends StoredRecord {
  @Column('uuid')
  dashboard_id!: string;

  @Column('text')
  widget_type!: WidgetType;

  @Column('text')
  title!: string;

  @Column('uuid', { name: 'event_id', nullable: true })
  event_public_id!: string | null;

  @Column('integer')
  x!: number;

  @Column('integer')
  y!: number;

  @Column('integer')
  w!: number;

  @Column('integer')
  h!: number;

  @Column('text', { nullable: true })
  config_json!: string | null;
}

export function presentWidget(widget: WidgetEntity): Widget {
  const { id, widget_type, title, event_public_id, x, y, w, h, config_json } = widget;
  return { public_id: id, widget_type, title, event_public_id, x, y, w, h, config_json };
}
