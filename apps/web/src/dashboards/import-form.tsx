import { ApiError } from '@labwatch/client';
import { Alert, FileInput, List, Stack, Text, TextInput } from '@mantine/core';
import { IconFileCode } from '@tabler/icons-react';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { ChannelSelect, useAllChannels } from '../events/channel-select';
import { api } from '../shared/api';
import { Loaded } from '../shared/loaded';
import { messageOf } from '../shared/notify';
import { ServerForm, useServerForm } from '../shared/server-form';
import { channelFinder, readDashboardFile, widgetsOf } from './dashboard-file';
import type { DashboardFile, FindChannel } from './dashboard-file';
import { useOpenDashboard } from './queries';
import { WIDGET_KINDS } from './widgets/registry';

export function ImportForm({ close }: { close: () => void }): ReactNode {
  const open = useOpenDashboard();
  const channels = useAllChannels();
  const [file, setFile] = useState<DashboardFile>();
  const [fault, setFault] = useState<string>();
  /** The id of the channel that stands in for each unknown name. */
  const [replacements, setReplacements] = useState(new Map<string, string | null>());
  const findHere = channelFinder(channels.data ?? []);
  const find: FindChannel = (reference) =>
    findHere(reference) ?? findHere({ ...reference, public_id: replacements.get(reference.name) ?? undefined });

  const form = useServerForm({
    initialValues: { name: '' },
    async submit({ name }) {
      if (!file) return setFault(fault ?? 'Choose a file');
      if (!channels.data) throw new ApiError(0, 'The list of channels has not loaded yet.');
      await open(await api.dashboards.create({ name, widgets: widgetsOf(file, find) }));
      close();
    },
  });

  async function choose(blob: File | null): Promise<void> {
    setFile(undefined);
    setFault(undefined);
    if (!blob) return;
    try {
      const chosen = await readDashboardFile(blob);
      form.state.setFieldValue('name', chosen.name);
      setFile(chosen);
    } catch (error) {
      setFault(messageOf(error));
    }
  }

  const references = file?.widgets.flatMap((widget) => widget.channels) ?? [];
  const unknown = [...new Set(references.filter((reference) => !findHere(reference)).map(({ name }) => name))];

  return (
    <ServerForm form={form} submitLabel="Import" onCancel={close}>
      <FileInput
        label="File"
        description="A dashboard exported from this or another Labwatch server"
        placeholder="Choose a JSON file"
        accept=".json,application/json"
        leftSection={<IconFileCode size={16} />}
        data-autofocus
        error={fault}
        onChange={(blob) => void choose(blob)}
      />
      {file && (
        <Loaded query={channels}>
          {() => (
            <>
              <TextInput label="Name" required {...form.field('name')} />
              {unknown.length > 0 && (
                <Stack gap="xs">
                  <Alert color="yellow" py="xs">
                    This server lacks {unknown.length === 1 ? 'this channel' : `these ${unknown.length} channels`}.
                    Choose a replacement, or import without.
                  </Alert>
                  {unknown.map((name) => (
                    <ChannelSelect
                      key={name}
                      label={name}
                      placeholder="Leave out"
                      allowDeselect
                      value={replacements.get(name) ?? null}
                      onChange={(id) => setReplacements(new Map(replacements).set(name, id))}
                    />
                  ))}
                </Stack>
              )}
              <Controls file={file} find={find} />
            </>
          )}
        </Loaded>
      )}
    </ServerForm>
  );
}

/** A name may mean other hardware on this server, so the person importing sees what each control will move. */
function Controls({ file, find }: { file: DashboardFile; find: FindChannel }): ReactNode {
  const controls = file.widgets.flatMap(({ widget_type, title, channels }) => {
    const output = WIDGET_KINDS[widget_type].commands && channels.map(find).find(Boolean);
    return output ? [`“${title}” controls ${output.name}`] : [];
  });
  if (controls.length === 0) return null;
  return (
    <div>
      <Text size="sm" fw={500}>
        Outputs
      </Text>
      <List size="sm">
        {controls.map((text, index) => (
          <List.Item key={index}>{text}</List.Item>
        ))}
      </List>
    </div>
  );
}
