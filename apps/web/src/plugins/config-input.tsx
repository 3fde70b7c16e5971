import {
  Box,
  Button,
  Checkbox,
  Fieldset,
  Group,
  Input,
  NativeSelect,
  PasswordInput,
  SimpleGrid,
  Stack,
  Textarea,
  TextInput,
} from '@mantine/core';
import type { FormErrors } from '@mantine/form';
import { IconPlus, IconTrash } from '@tabler/icons-react';
import { createContext, use } from 'react';
import type { ReactNode } from 'react';
import { IconButton } from '../shared/icon-button';
import { NumberField } from '../shared/number-field';
import { entriesOf, isOptional, toDraft, variantOf } from './config-draft';
import type { Draft } from './config-draft';
import { titleOf } from './config-schema';
import type { Field, Fields } from './config-schema';

interface Props<Kind = Field['kind']> {
  field: Field & { kind: Kind };
  /** As the server names it in an error. */
  path: string;
  draft: Draft;
  errors: FormErrors;
  /** `changed` is the path of the input that was edited. */
  onChange: (draft: Draft, changed: string) => void;
}

/** The paths of the secrets that the server holds and will not show. */
export const StoredSecrets = createContext<string[]>([]);

const WIDE: Field['kind'][] = ['group', 'union', 'list', 'json'];

/** The inputs for a driver's config, or for any part of it. */
export function ConfigInput(props: Props): ReactNode {
  const { field, path, draft, errors, onChange } = props;
  const isStored = use(StoredSecrets).some((name) => path === `config_json.${name}`);
  const labels = { label: field.title, description: field.description, error: errors[path] };
  const input = {
    ...labels,
    // Descriptions go below, so that inputs side by side line up.
    inputWrapperOrder: ['label', 'input', 'description', 'error'] satisfies Input.Wrapper.Props['inputWrapperOrder'],
    required: field.required && !field.nullable,
    value: draft as string,
    onChange: (event: { currentTarget: { value: string } }) => onChange(event.currentTarget.value, path),
  };
  // An empty input falls back to the default, unless it stands for null.
  const placeholder = field.nullable || field.kind === 'secret' ? undefined : toDraft(field, undefined);

  switch (field.kind) {
    case 'text':
      return <TextInput autoComplete="off" autoCapitalize="none" placeholder={placeholder as string} {...input} />;
    case 'secret':
      return (
        <Stack gap={6}>
          <PasswordInput
            autoComplete="new-password"
            {...input}
            value={(draft as string | null) ?? ''}
            {...(isStored && draft !== null && { required: false, placeholder: 'Stored. Type to replace it' })}
          />
          {isStored && isOptional(field) && (
            <Checkbox
              size="xs"
              label="Remove the stored one"
              checked={draft === null}
              onChange={() => onChange(draft === null ? '' : null, path)}
            />
          )}
        </Stack>
      );
    case 'number':
      return <NumberField placeholder={placeholder as string} {...input} />;
    case 'json':
      return <Textarea rows={4} placeholder="JSON" spellCheck={false} {...input} />;
    case 'boolean':
      return <Checkbox {...labels} checked={draft === true} onChange={() => onChange(draft !== true, path)} />;
    case 'choice': {
      const options = field.values.map((value) => ({ value: JSON.stringify(value), label: String(value) }));
      return <NativeSelect data={isOptional(field) || draft === '' ? ['', ...options] : options} {...input} />;
    }
    case 'list':
      return <List {...props} field={field} />;
    case 'group':
      return (
        <Frame {...props}>
          <Members {...props} fields={field.fields} />
        </Frame>
      );
    case 'union':
      return (
        <Frame {...props}>
          <Union {...props} field={field} />
        </Frame>
      );
  }
}

/** Surrounds the parts of a group, union or list, and lets an optional one be left out. */
function Frame({ field, path, draft, errors, onChange, children }: Props & { children: ReactNode }): ReactNode {
  if (!field.title) return children;
  return (
    <Fieldset legend={field.title} p="sm" pt={6} miw={0}>
      <Stack gap="sm">
        {field.description && <Input.Description>{field.description}</Input.Description>}
        {field.kind !== 'list' && isOptional(field) && (
          <Checkbox
            label={`Use ${field.title}`}
            checked={draft !== undefined}
            onChange={() => onChange(draft === undefined ? toDraft(field, field.default ?? {}) : undefined, path)}
          />
        )}
        {draft !== undefined && children}
        {errors[path] && <Input.Error role="alert">{errors[path]}</Input.Error>}
      </Stack>
    </Fieldset>
  );
}

function Members({ fields, path, draft, errors, onChange }: Props & { fields: Fields }): ReactNode {
  const values = entriesOf(draft);
  return (
    <SimpleGrid minColWidth={150} autoFlow="auto-fit" spacing="sm">
      {Object.entries(fields).map(([key, field]) => (
        <Box
          key={key}
          miw={0}
          style={
            WIDE.includes(field.kind) || field.kind === 'boolean' || field.format === 'uri'
              ? { gridColumn: '1 / -1' }
              : undefined
          }
        >
          <ConfigInput
            field={field}
            path={`${path}.${key}`}
            draft={values[key]}
            errors={errors}
            onChange={(value, changed) => onChange({ ...values, [key]: value }, changed)}
          />
        </Box>
      ))}
    </SimpleGrid>
  );
}

function Union(props: Props<'union'>): ReactNode {
  const { field, path, draft, errors, onChange } = props;
  const { tag, variants } = field;
  const variant = variantOf(field, draft);

  /** What the two variants have in common keeps its value. */
  function choose(index: number): void {
    const { value, fields } = variants[index];
    const kept = Object.entries(entriesOf(draft)).filter(
      ([key]) => key in fields && JSON.stringify(fields[key]) === JSON.stringify(variant.fields[key]),
    );
    onChange({ ...entriesOf(toDraft(field, { [tag]: value })), ...Object.fromEntries(kept) }, `${path}.${tag}`);
  }

  return (
    <>
      <NativeSelect
        label={titleOf(tag)}
        data={variants.map(({ label }, index) => ({ value: String(index), label }))}
        value={String(variants.indexOf(variant))}
        error={errors[`${path}.${tag}`]}
        onChange={(event) => choose(Number(event.currentTarget.value))}
      />
      <Members {...props} fields={variant.fields} />
    </>
  );
}

function List(props: Props<'list'>): ReactNode {
  const { field, path, draft, errors, onChange } = props;
  const items = draft as Draft[];
  return (
    <Frame {...props}>
      {items.map((item, index) => {
        const title = `${field.item.title} ${index + 1}`;
        return (
          <Group key={index} gap={4} wrap="nowrap" align="center">
            <Box flex={1} miw={0}>
              <ConfigInput
                field={{ ...field.item, title }}
                path={`${path}.${index}`}
                draft={item}
                errors={errors}
                onChange={(value, changed) => onChange(items.with(index, value), changed)}
              />
            </Box>
            <IconButton
              icon={IconTrash}
              label={`Remove ${title}`}
              onClick={() => onChange(items.toSpliced(index, 1), path)}
            />
          </Group>
        );
      })}
      <Group>
        <Button
          variant="default"
          size="xs"
          leftSection={<IconPlus size={14} />}
          onClick={() => onChange([...items, toDraft(field.item, undefined)], path)}
        >
          Add {field.item.title.toLowerCase()}
        </Button>
      </Group>
    </Frame>
  );
}
