import type { LabEvent } from '@labwatch/contracts';

export interface ChannelGroup {
  name: string;
  path: string;
  groups: Map<string, ChannelGroup>;
  channels: LabEvent[];
  /** Of every channel in it, at any depth. */
  ids: string[];
}

export type TreeRow = { depth: number } & ({ group: ChannelGroup; open: boolean } | { channel: LabEvent });

const collator = new Intl.Collator(undefined, { numeric: true });
export const byName = (a: { name: string }, b: { name: string }): number => collator.compare(a.name, b.name);

const emptyGroup = (name: string, path: string): ChannelGroup => ({
  name,
  path,
  groups: new Map(),
  channels: [],
  ids: [],
});

/** The groups of the channels whose name, group, unit or tags hold every word of the search. */
export function treeOf(channels: LabEvent[], search: string): ChannelGroup {
  const words = search.toLowerCase().split(/\s+/);
  const root = emptyGroup('', '');
  for (const channel of channels) {
    const text = [channel.name, channel.group, channel.unit, ...channel.tags].join(' ').toLowerCase();
    if (!words.every((word) => text.includes(word))) continue;
    let group = root;
    root.ids.push(channel.public_id);
    for (const name of (channel.group ?? '').split('/').map((part) => part.trim())) {
      if (name === '') continue;
      const child = group.groups.get(name) ?? emptyGroup(name, group.path ? `${group.path}/${name}` : name);
      group.groups.set(name, child);
      child.ids.push(channel.public_id);
      group = child;
    }
    group.channels.push(channel);
  }
  return root;
}

/** What is in view from top to bottom: groups first, each followed by its content if it is open. */
export function rowsOf(parent: ChannelGroup, isOpen: (group: ChannelGroup) => boolean, depth = 0): TreeRow[] {
  return [
    ...[...parent.groups.values()].sort(byName).flatMap((group) => {
      const open = isOpen(group);
      return [{ depth, group, open }, ...(open ? rowsOf(group, isOpen, depth + 1) : [])];
    }),
    ...parent.channels.map((channel) => ({ depth, channel })),
  ];
}
