import { Text, Textarea } from '@mantine/core';
import { IconAlignLeft } from '@tabler/icons-react';
import { Scrolling } from './scrolling';
import type { WidgetKind } from './widget-kind';

export const text: WidgetKind = {
  label: 'Text',
  description: 'A note or a procedure, shown exactly as typed.',
  icon: IconAlignLeft,
  size: { w: 3, h: 2 },
  channels: 'none',
  settings: {
    defaults: { text: '' },
    Fields: ({ field }) => <Textarea label="Text" rows={6} maxLength={8000} resize="vertical" {...field('text')} />,
  },
  Body: ({ config }) => (
    <Scrolling>
      <Text size="sm" style={{ whiteSpace: 'pre-wrap' }}>
        {typeof config.text === 'string' && config.text}
      </Text>
    </Scrolling>
  ),
};
