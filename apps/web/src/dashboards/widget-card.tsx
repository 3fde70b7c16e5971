import type { Widget } from '@labwatch/contracts';
import { Box, Center, Group, Paper, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { useChannels } from '../events/queries';
import { WIDGET_KINDS } from './widgets/registry';
import { CHANNEL_LIMITS, channelIdsOf, configOf, isOutput } from './widgets/widget-kind';
import type { DashboardView } from './widgets/widget-kind';

interface Props {
  widget: Widget;
  view: DashboardView;
  /** Outputs can be moved only where this is set. */
  operable?: boolean;
}

interface Tools {
  /** Before and after the title, while the dashboard is edited. */
  handle?: ReactNode;
  tools?: ReactNode;
}

export function WidgetCard({ handle, tools, ...props }: Props & Tools): ReactNode {
  const { title } = props.widget;
  return (
    <Paper
      component="section"
      aria-label={title}
      h="100%"
      px="md"
      py="sm"
      display="flex"
      style={{ flexDirection: 'column', gap: 4, overflow: 'hidden' }}
    >
      <Group gap={4} wrap="nowrap" flex="none" h={20}>
        {handle}
        <Title order={2} fz="sm" lineClamp={1} flex={1} title={title} style={{ overflowWrap: 'anywhere' }}>
          {title}
        </Title>
        {tools}
      </Group>
      <Box flex={1} mih={0} inert={Boolean(tools)}>
        <WidgetBody {...props} />
      </Box>
    </Paper>
  );
}

function WidgetBody({ widget, view, operable = false }: Props): ReactNode {
  const kind = WIDGET_KINDS[widget.widget_type];
  const ids = channelIdsOf(widget).slice(0, CHANNEL_LIMITS[kind.channels]);
  const { channels, loading } = useChannels(ids);
  if (loading) return <Remark>Loading…</Remark>;
  if (kind.channels !== 'none' && channels.length === 0)
    return <Remark>No channel is chosen, or it was deleted.</Remark>;
  if (kind.commands && !channels.every(isOutput)) return <Remark>This channel is a sensor, not an output.</Remark>;
  // The key drops a value that was typed for one output when the widget is given another.
  return <kind.Body key={ids.join()} channels={channels} config={configOf(widget)} view={view} operable={operable} />;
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
