import { ActionIcon, Button, Menu, Text, Tooltip } from '@mantine/core';
import { useForm } from '@mantine/form';
import {
  IconArrowBackUp,
  IconChevronDown,
  IconChevronLeft,
  IconChevronRight,
  IconClock,
  IconPlayerPlay,
  IconZoomIn,
  IconZoomOut,
} from '@tabler/icons-react';
import type { Icon } from '@tabler/icons-react';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { serverNow } from '../live/clock';
import { openDialog } from '../shared/dialogs';
import { toIso } from '../shared/format';
import { ServerForm } from '../shared/server-form';
import { TimeInput } from './time-input';
import { DEFAULT_RANGE, describeRange, extentOf, isLive, panned, rangeFromSearch, zoomed } from './time-range';
import type { TimeRange } from './time-range';
import { TimeZoneButton, useTimeZone } from './time-zone';

const PRESETS = [60, 300, 900, 3600, 6 * 3600, 86_400, 7 * 86_400, 30 * 86_400].map((last) => ({ last }));

interface Props {
  range: TimeRange;
  onChange: (range: TimeRange) => void;
  /** Takes the place of "Back to live" on a page that has a range of its own. Null while that range is shown. */
  reset?: { label: string; onClick: () => void } | null;
}

export function RangePicker({ range, onChange, reset }: Props): ReactNode {
  const zone = useTimeZone();
  const [lastLive, setLastLive] = useState(DEFAULT_RANGE);
  if (isLive(range) && JSON.stringify(range) !== JSON.stringify(lastLive)) setLastLive(range);
  const chooseCustom = (): void =>
    openDialog('Custom range', (close) => <CustomRange range={range} onChange={onChange} close={close} />);

  return (
    <>
      {reset && (
        <Button variant="light" leftSection={<IconArrowBackUp size={16} />} onClick={reset.onClick}>
          {reset.label}
        </Button>
      )}
      {reset === undefined && !isLive(range) && (
        <Button variant="light" leftSection={<IconPlayerPlay size={16} />} onClick={() => onChange(lastLive)}>
          Back to live
        </Button>
      )}
      <Menu>
        <Menu.Target>
          <Button
            variant="default"
            fw={500}
            px="sm"
            maw="calc(100vw - 24px)"
            leftSection={<IconClock size={16} />}
            rightSection={<IconChevronDown size={14} />}
          >
            <Text span inherit truncate lh="md">
              {describeRange(range, zone)}
            </Text>
          </Button>
        </Menu.Target>
        <Menu.Dropdown miw={180}>
          {PRESETS.map((preset) => (
            <Menu.Item key={preset.last} onClick={() => onChange(preset)}>
              {describeRange(preset, zone)}
            </Menu.Item>
          ))}
          <Menu.Divider />
          <Menu.Item onClick={chooseCustom}>Custom range…</Menu.Item>
        </Menu.Dropdown>
      </Menu>
      <ActionIcon.Group>
        <Step icon={IconChevronLeft} label="Earlier" onClick={() => onChange(panned(range, -0.5, serverNow()))} />
        <Step icon={IconZoomOut} label="Zoom out" onClick={() => onChange(zoomed(range, 2, serverNow()))} />
        <Step icon={IconZoomIn} label="Zoom in" onClick={() => onChange(zoomed(range, 0.5, serverNow()))} />
        {!isLive(range) && (
          <Step icon={IconChevronRight} label="Later" onClick={() => onChange(panned(range, 0.5, serverNow()))} />
        )}
      </ActionIcon.Group>
      <TimeZoneButton />
    </>
  );
}

function Step({ icon: Icon, label, onClick }: { icon: Icon; label: string; onClick: () => void }): ReactNode {
  return (
    <Tooltip label={label} openDelay={300}>
      <ActionIcon variant="default" size={36} aria-label={label} onClick={onClick}>
        <Icon size={17} stroke={1.75} />
      </ActionIcon>
    </Tooltip>
  );
}

function CustomRange({ range, onChange, close }: Props & { close: () => void }): ReactNode {
  const [from, to] = extentOf(range, serverNow()).map(toIso);
  const form = useForm({ initialValues: { from, to } });
  const onSubmit = form.onSubmit((values) => {
    const chosen = rangeFromSearch({ from: values.from, to: values.to || undefined });
    if (!chosen) return form.setFieldError('to', 'Must be after the start');
    close();
    onChange(chosen);
  });
  return (
    <ServerForm
      form={{ onSubmit: (event) => (event.preventDefault(), onSubmit()), pending: false, problem: '' }}
      submitLabel="Apply"
      onCancel={close}
    >
      <TimeInput
        label="From"
        description={`In ${useTimeZone()}`}
        required
        data-autofocus
        {...form.getInputProps('from')}
      />
      <TimeInput label="To" description="Leave it empty to follow the clock" {...form.getInputProps('to')} />
    </ServerForm>
  );
}
