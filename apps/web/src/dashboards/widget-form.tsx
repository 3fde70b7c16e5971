import { ApiError } from '@labwatch/client';
import type { Dashboard, Widget, WidgetType } from '@labwatch/contracts';
import { Alert, Anchor, Group, NumberInput, Radio, SimpleGrid, Text, TextInput } from '@mantine/core';
import { Link } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { ChannelMultiSelect, ChannelSelect, useAllChannels } from '../events/channel-select';
import { api } from '../shared/api';
import { openDialog } from '../shared/dialogs';
import { ServerForm, useServerForm } from '../shared/server-form';
import { COLUMNS, freePlace, MAX_HEIGHT } from './layout';
import { NAME_LENGTH } from './name-form';
import { WIDGET_KINDS } from './widgets/registry';
import { CHANNEL_LIMITS, channelIdsOf, configOf, contentOf, isOutput } from './widgets/widget-kind';
import type { Config } from './widgets/widget-kind';

interface Values extends Pick<Widget, 'widget_type' | 'title' | 'w' | 'h'> {
  channels: string[];
  config: Config;
}

/** Without a widget, it adds one. */
export function openWidgetForm(dashboard: Dashboard, widget?: Widget, onSaved?: () => void): void {
  openDialog(
    widget ? 'Edit widget' : 'Add a widget',
    (close) => <WidgetForm dashboard={dashboard} widget={widget} onSaved={onSaved} close={close} />,
    'lg',
  );
}

function valuesOf(widget: Widget | undefined): Values {
  const widget_type = widget?.widget_type ?? 'line_chart';
  const { size, settings } = WIDGET_KINDS[widget_type];
  const { title = '', w = size.w, h = size.h } = widget ?? {};
  const config = { ...settings?.defaults, ...(widget && configOf(widget)) };
  return { widget_type, title, w, h, channels: widget ? channelIdsOf(widget) : [], config };
}

interface Props {
  dashboard: Dashboard;
  widget?: Widget;
  onSaved?: () => void;
  close: () => void;
}

function WidgetForm({ dashboard, widget, onSaved, close }: Props): ReactNode {
  const { data: all } = useAllChannels();
  const form = useServerForm({
    initialValues: valuesOf(widget),
    submit: save,
    onDone() {
      onSaved?.();
      close();
    },
  });
  const values = form.state.getValues();
  const kind = WIDGET_KINDS[values.widget_type];
  const channels = values.channels.flatMap((id) => all?.find(({ public_id }) => public_id === id) ?? []);
  const suggestedTitle = [...(channels.map(({ name }) => name).join(', ') || kind.label)]
    .slice(0, NAME_LENGTH / 2)
    .join('');

  async function save({ widget_type, title, w, h, config }: Values): Promise<unknown> {
    const ids = all ? channels.map(({ public_id }) => public_id) : values.channels;
    const errors = Object.entries(kind.settings?.check?.(config, channels) ?? {}).flatMap(([key, message]) =>
      message ? [{ path: `config.${key}`, message }] : [],
    );
    if (kind.channels !== 'none' && ids.length === 0) errors.push({ path: 'channels', message: 'Choose a channel' });
    if (errors.length > 0) throw new ApiError(422, errors[0].message, errors);

    const fields = { widget_type, title: title.trim() || suggestedTitle, w, h, ...contentOf(ids, config) };
    if (widget) return api.dashboards.updateWidget(dashboard.public_id, widget.public_id, fields);
    return api.dashboards.addWidget(dashboard.public_id, { ...fields, ...freePlace(dashboard.widgets, { w, h }) });
  }

  function chooseKind(widget_type: WidgetType): void {
    const next = WIDGET_KINDS[widget_type];
    const fitting = channels.filter((channel) => !next.commands || isOutput(channel));
    form.state.clearErrors();
    form.state.setValues({
      widget_type,
      ...(!widget && next.size),
      config: { ...next.settings?.defaults },
      channels: fitting.slice(0, CHANNEL_LIMITS[next.channels]).map(({ public_id }) => public_id),
    });
  }

  const sizeProps = { min: 1, allowDecimal: false, allowNegative: false, required: true };
  return (
    <ServerForm form={form} submitLabel={widget ? 'Save' : 'Add'} onCancel={close}>
      <KindPicker value={values.widget_type} onChange={chooseKind} />
      {kind.channels !== 'none' && all?.length === 0 && (
        <Alert color="gray" py="xs">
          There are no channels yet. Start on the{' '}
          <Anchor component={Link} to="/channels" inherit underline="always" onClick={close}>
            Channels
          </Anchor>{' '}
          page.
        </Alert>
      )}
      {kind.channels === 'many' && <ChannelMultiSelect label="Channels" withAsterisk {...form.field('channels')} />}
      {kind.channels === 'one' && (
        <ChannelSelect
          label={kind.commands ? 'Output' : 'Channel'}
          withAsterisk
          only={kind.commands ? isOutput : undefined}
          value={values.channels[0] ?? null}
          error={form.state.errors.channels}
          onChange={(id) => form.state.setFieldValue('channels', id ? [id] : [])}
        />
      )}
      <TextInput label="Title" placeholder={suggestedTitle} {...form.field('title')} />
      {kind.settings && (
        <kind.settings.Fields channels={channels} field={(key, type) => form.field(`config.${key}`, { type })} />
      )}
      <Group grow align="flex-start">
        <NumberInput label="Width in columns" max={COLUMNS} {...sizeProps} {...form.field('w')} />
        <NumberInput label="Height in rows" max={MAX_HEIGHT} {...sizeProps} {...form.field('h')} />
      </Group>
    </ServerForm>
  );
}

function KindPicker({ value, onChange }: { value: WidgetType; onChange: (type: WidgetType) => void }): ReactNode {
  return (
    <Radio.Group label="Kind" value={value} onChange={onChange}>
      <SimpleGrid cols={{ base: 2, xs: 4 }} spacing={8} mt={4}>
        {Object.entries(WIDGET_KINDS).map(([type, { label, icon: Icon }]) => (
          <Radio.Card
            key={type}
            value={type}
            p={8}
            data-autofocus={type === value || undefined}
            bg={type === value ? 'var(--mantine-primary-color-light)' : undefined}
            bd={type === value ? '1px solid var(--mantine-primary-color-filled)' : undefined}
          >
            <Group gap={8} wrap="nowrap">
              <Icon size={18} stroke={1.75} />
              <Text span size="sm">
                {label}
              </Text>
            </Group>
          </Radio.Card>
        ))}
      </SimpleGrid>
      <Text size="xs" c="dimmed" mt={6}>
        {WIDGET_KINDS[value].description}
      </Text>
    </Radio.Group>
  );
}
