import type { Experiment, Note } from '@labwatch/contracts';
import { Box, Button, Group, Stack, Text, Textarea } from '@mantine/core';
import { IconPlus, IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Allow, useCan } from '../auth/user';
import { TimeInput } from '../charts/time-input';
import { useTimeZone, ZonedTime } from '../charts/time-zone';
import { api } from '../shared/api';
import { confirmLoss, openDialog } from '../shared/dialogs';
import { formatDuration, toMillis } from '../shared/format';
import { IconButton } from '../shared/icon-button';
import { Section } from '../shared/section';
import { ServerForm, useServerForm } from '../shared/server-form';

/** Without a time, a note on a running experiment is for the moment when it is saved. */
export function addNote({ public_id, stopped_on }: Experiment, time = stopped_on ?? ''): void {
  openDialog('Add a note', (close) => <NoteForm id={public_id} time={time} close={close} />);
}

function NoteForm({ id, time, close }: { id: string; time: string; close: () => void }): ReactNode {
  const form = useServerForm({
    initialValues: { text: '', time },
    submit: ({ text, time }) => api.experiments.addNote(id, { text, time: time || undefined }),
    onDone: close,
  });
  return (
    <ServerForm form={form} submitLabel="Add" onCancel={close}>
      <Textarea label="Text" rows={3} required data-autofocus {...form.field('text')} />
      <TimeInput label="Time" description={`In ${useTimeZone()}. Empty means now`} {...form.field('time')} />
    </ServerForm>
  );
}

export function Notes({ experiment, notes }: { experiment: Experiment; notes: Note[] }): ReactNode {
  const canWrite = useCan()('operator');
  const confirmDelete = ({ public_id, text }: Note): void =>
    confirmLoss({
      title: 'Delete this note?',
      consequence: `“${text}” will be lost. The measurements stay.`,
      confirmLabel: 'Delete note',
      action: () => api.experiments.deleteNote(experiment.public_id, public_id),
    });

  return (
    <Section
      title="Notes"
      action={
        canWrite && (
          <Button variant="default" size="xs" leftSection={<IconPlus size={14} />} onClick={() => addNote(experiment)}>
            Add note
          </Button>
        )
      }
    >
      <Stack gap="xs">
        {notes.map((note) => {
          const time = toMillis(note.time);
          const elapsed = (time - toMillis(experiment.started_on)) / 1000;
          return (
            <Group key={note.public_id} gap={4} wrap="nowrap" align="flex-start">
              <Box flex={1} className="user-text">
                <Text size="xs" c="dimmed" className="numeric">
                  <ZonedTime time={time} /> · {elapsed < 0 ? 'before the start' : `${formatDuration(elapsed)} in`}
                </Text>
                <Text size="sm" style={{ whiteSpace: 'pre-wrap' }}>
                  {note.text}
                </Text>
              </Box>
              <Allow role="operator">
                <IconButton icon={IconTrash} label="Delete note" onClick={() => confirmDelete(note)} />
              </Allow>
            </Group>
          );
        })}
        {notes.length === 0 && (
          <Text size="sm" c="dimmed">
            No notes yet.{canWrite && ' Double-click a chart to add one at that time.'}
          </Text>
        )}
      </Stack>
    </Section>
  );
}
