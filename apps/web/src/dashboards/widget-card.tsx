import type { Widget } from '@labwatch/contracts';
import { Box, Center, Paper, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { useChannels } from '../events/queries';
import { WIDGET_KINDS } from './widgets/registry';
import { channelIdsOf, configOf } from './widgets/widget-kind';
import type { DashboardView } from './widgets/widget-kind';

interface Props {
  widget: Widget;
  view: DashboardView;
}

export function WidgetCard({ widget, view }: Props): ReactNode {
  return (
    <Paper
      component="section"
      aria-label={widget.title}
      h="100%"
      px="md"
      py="sm"
      display="flex"
      style={{ flexDirection: 'column', gap: 4, overflow: 'hidden' }}
    >
      <Title order={2} fz="sm" lineClamp={1} flex="none" title={widget.title}>
        {widget.title}
      </Title>
      <Box flex={1} mih={0}>
        <WidgetBody widget={widget} view={view} />
      </Box>
    </Paper>
  );
}

function WidgetBody({ widget, view }: Props): ReactNode {
  const kind = WIDGET_KINDS[widget.widget_type];
  const { channels, loading } = useChannels(channelIdsOf(widget));
  if (!kind) return <Remark>This kind of widget cannot be shown.</Remark>;
  if (loading) return <Remark>Loading…</Remark>;
  if (kind.channels !== 'none' && channels.length === 0)
    return <Remark>No channel is chosen, or it was deleted.</Remark>;
  return <kind.Body channels={channels} config={configOf(widget)} view={view} />;
}

function Remark({ children }: { children: string }): ReactNode {
  return (
    <Center h="100%">
      <Text size="sm" c="dimmed" ta="center">
        {children}
      </Text>
    </Center>
  );
}
