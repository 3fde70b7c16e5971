import type { LabEvent } from '@labwatch/contracts';
import { Button, Checkbox, Group, Paper, Text, TextInput, UnstyledButton } from '@mantine/core';
import { useViewportSize } from '@mantine/hooks';
import { IconChevronDown, IconChevronRight, IconSearch } from '@tabler/icons-react';
import { useMemo, useRef, useState } from 'react';
import type { ReactNode } from 'react';
import classes from './channel-tree.module.css';
import { byName, rowsOf, treeOf } from './tree-rows';
import type { TreeRow } from './tree-rows';

const ROW_HEIGHT = 30;
/** Rows beyond the edges, so that the Tab key always finds a next one to scroll to. */
const SPARE_ROWS = 10;
/** With more channels than this, groups start closed. */
const FEW_CHANNELS = 30;

interface Props {
  channels: LabEvent[];
  selected: string[];
  onChange: (ids: string[]) => void;
}

/** Only the rows in view exist in the page, so thousands of channels cost no more than a screenful. */
export function ChannelTree({ channels, selected, onChange }: Props): ReactNode {
  const [search, setSearch] = useState('');
  const [toggled, setToggled] = useState<Record<string, boolean>>({});
  const [selectedAtFirst] = useState(() => new Set(selected));
  const [topRow, setTopRow] = useState(0);
  const scroller = useRef<HTMLDivElement>(null);
  const { height } = useViewportSize();

  const sorted = useMemo(() => [...channels].sort(byName), [channels]);
  const tree = useMemo(() => treeOf(sorted, search), [sorted, search]);
  const rows = useMemo(() => {
    const allOpen = search.trim() !== '' || tree.ids.length <= FEW_CHANNELS;
    return rowsOf(
      tree,
      ({ path, ids }) => toggled[`/${path}`] ?? (allOpen || ids.some((id) => selectedAtFirst.has(id))),
    );
  }, [tree, search, toggled, selectedAtFirst]);
  const first = Math.max(0, Math.min(topRow, rows.length) - SPARE_ROWS);
  const inView = rows.slice(first, first + Math.ceil(height / ROW_HEIGHT) + 2 * SPARE_ROWS);

  function find(text: string): void {
    setSearch(text);
    setToggled({});
    scroller.current?.scrollTo(0, 0);
  }

  /** A group that is partly chosen is cleared, since it may be too large ever to be chosen whole. */
  function checkbox(ids: string[], label: string): ReactNode {
    const count = selected.filter((id) => ids.includes(id)).length;
    return (
      <Checkbox
        size="xs"
        radius="sm"
        aria-label={label}
        checked={count === ids.length}
        indeterminate={count > 0 && count < ids.length}
        onChange={() => onChange(count > 0 ? selected.filter((id) => !ids.includes(id)) : [...selected, ...ids])}
      />
    );
  }

  function renderRow(row: TreeRow): ReactNode {
    const style = { height: ROW_HEIGHT, paddingLeft: 6 + 18 * Math.min(row.depth, 6) };
    if ('channel' in row) {
      const { public_id, name, unit } = row.channel;
      return (
        <label key={public_id} className={classes.row} style={{ ...style, cursor: 'pointer' }} title={name}>
          {checkbox([public_id], name)}
          <Text span inherit truncate flex={1}>
            {name}
          </Text>
          <Text span size="xs" c="dimmed" truncate maw="30%">
            {unit}
          </Text>
        </label>
      );
    }
    const { path, name, ids } = row.group;
    const Chevron = row.open ? IconChevronDown : IconChevronRight;
    return (
      <div key={`/${path}`} className={classes.row} style={style}>
        {checkbox(ids, `All in ${path}`)}
        <UnstyledButton
          className={classes.toggle}
          aria-expanded={row.open}
          onClick={() => setToggled({ ...toggled, [`/${path}`]: !row.open })}
        >
          <Chevron size={14} style={{ flex: 'none' }} />
          <Text span inherit truncate flex={1}>
            {name}
          </Text>
          <Text span size="xs" c="dimmed">
            {ids.length.toLocaleString()}
          </Text>
        </UnstyledButton>
      </div>
    );
  }

  return (
    <Paper component="section" aria-label="Channels" className={classes.panel}>
      <TextInput
        type="search"
        aria-label="Search channels"
        placeholder="Name, group, unit or tag"
        leftSection={<IconSearch size={16} />}
        m="sm"
        mb={4}
        value={search}
        onChange={(event) => find(event.currentTarget.value)}
      />
      <Group justify="space-between" px={14} h={30} flex="none">
        <Text size="xs" c="dimmed" role="status">
          {search.trim()
            ? `${tree.ids.length.toLocaleString()} of ${channels.length.toLocaleString()} match`
            : `${selected.length} of ${channels.length.toLocaleString()} chosen`}
        </Text>
        {selected.length > 0 && (
          <Button variant="subtle" size="compact-xs" onClick={() => onChange([])}>
            Clear selection
          </Button>
        )}
      </Group>
      <div
        ref={scroller}
        className={classes.scroller}
        onScroll={(event) => setTopRow(Math.floor(event.currentTarget.scrollTop / ROW_HEIGHT))}
      >
        <div style={{ height: rows.length * ROW_HEIGHT, paddingTop: first * ROW_HEIGHT }}>{inView.map(renderRow)}</div>
      </div>
    </Paper>
  );
}
