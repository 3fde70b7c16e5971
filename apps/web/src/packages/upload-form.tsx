import { MAX_PACKAGE_BYTES } from '@labwatch/contracts';
import { FileInput, Text } from '@mantine/core';
import { IconUpload } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { api } from '../shared/api';
import { notifyDone } from '../shared/notify';
import { fieldError, ServerForm, useServerForm } from '../shared/server-form';

const LIMIT = `${MAX_PACKAGE_BYTES / 2 ** 20} MB`;

export function UploadForm({ close }: { close: () => void }): ReactNode {
  const form = useServerForm({
    initialValues: { file: null as File | null },
    async submit({ file }) {
      if (!file) throw fieldError('file', 'Choose a file');
      if (file.size > MAX_PACKAGE_BYTES) throw new Error(`The file is larger than ${LIMIT}.`);
      notifyDone((await api.plugins.uploadPackage(file)).message);
    },
    onDone: close,
  });
  return (
    <ServerForm form={form} submitLabel="Upload" onCancel={close}>
      <FileInput
        label="Tarball"
        description={`The .tgz file that npm pack makes, up to ${LIMIT}`}
        placeholder="Choose a file"
        accept=".tgz,.gz"
        leftSection={<IconUpload size={16} />}
        leftSectionPointerEvents="none"
        {...form.field('file')}
      />
      <Text size="sm">
        Agents run a package’s code with full access to their machine, so upload only what you trust. A newer version
        replaces the one here: its instances set their outputs to the safe values, and reconnect.
      </Text>
    </ServerForm>
  );
}
