import { Button, Menu } from '@mantine/core';
import { IconChevronDown, IconClock, IconPlayerPlay } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { TIME_ZONE } from '../shared/format';
import { DEFAULT_RANGE, describeRange, isLive } from './time-range';
import type { TimeRange } from './time-range';

const PRESETS = [60, 300, 900, 3600, 6 * 3600, 86_400, 7 * 86_400, 30 * 86_400].map((last) => ({ last }));

export function RangePicker({
  range,
  onChange,
}: {
  range: TimeRange;
  onChange: (range: TimeRange) => void;
}): ReactNode {
  return (
    <>
      {!isLive(range) && (
        <Button variant="light" leftSection={<IconPlayerPlay size={16} />} onClick={() => onChange(DEFAULT_RANGE)}>
          Back to live
        </Button>
      )}
      <Menu>
        <Menu.Target>
          <Button
            variant="default"
            fw={500}
            leftSection={<IconClock size={16} />}
            rightSection={<IconChevronDown size={14} />}
          >
            {describeRange(range)}
          </Button>
        </Menu.Target>
        <Menu.Dropdown miw={180}>
          {PRESETS.map((preset) => (
            <Menu.Item key={preset.last} onClick={() => onChange(preset)}>
              {describeRange(preset)}
            </Menu.Item>
          ))}
          <Menu.Divider />
          <Menu.Label>Times are in {TIME_ZONE}</Menu.Label>
        </Menu.Dropdown>
      </Menu>
    </>
  );
}
