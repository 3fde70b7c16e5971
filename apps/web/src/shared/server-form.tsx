import { ApiError } from '@labwatch/client';
import { Alert, Button, Group, Stack } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { UseFormReturnType } from '@mantine/form';
import { hashKey, useMutation } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import type { ReactNode, SyntheticEvent } from 'react';
import { messageOf } from './notify';

interface Options<Values, Reply> {
  /** Named as in the request, so that the server's errors find their fields. */
  initialValues: Values;
  submit: (values: Values) => Promise<Reply>;
  onDone?: (reply: Reply) => void;
  /** The field that a 409 concerns, usually the unique name. */
  conflictField?: keyof Values & string;
}

interface Submission {
  onSubmit: (event: SyntheticEvent) => void;
  pending: boolean;
  /** What went wrong, where it concerns no field. */
  problem: string;
}

export interface ServerFormState<Values extends object> extends Submission {
  /** The props of a field's input, with its error. */
  field: UseFormReturnType<Values>['getInputProps'];
  /** The Mantine form, for reading and setting values. */
  state: UseFormReturnType<Values>;
  /** For the errors of another request that is made from the same values. */
  showError: (error: unknown) => void;
  clearErrors: () => void;
}

/** A form that the server validates. Each of its errors appears at the field that it concerns. */
export function useServerForm<Values extends object, Reply>(options: Options<Values, Reply>): ServerFormState<Values> {
  const { initialValues, submit, onDone, conflictField } = options;
  const state = useForm<Values>({ initialValues });
  const [problem, setProblem] = useState('');

  function showError(error: unknown): void {
    if (error instanceof ApiError && error.status === 409 && conflictField) {
      return state.setErrors({ [conflictField]: error.detail });
    }
    const errors = error instanceof ApiError ? error.errors : [];
    const placed = errors.flatMap(({ path, message }) => {
      const field = fieldAt(state.getValues(), path);
      return field ? [[field, message] as const] : [];
    });
    state.setErrors(Object.fromEntries(placed));
    if (placed.length === 0 || placed.length < errors.length) setProblem(messageOf(error));
  }

  const { mutate, isPending } = useMutation({
    mutationFn: (values: Values) => submit(values),
    onSuccess: (reply) => onDone?.(reply),
    onError: showError,
  });

  function clearErrors(): void {
    setProblem('');
    state.clearErrors();
  }

  function onSubmit(event: SyntheticEvent): void {
    event.preventDefault();
    if (isPending) return;
    clearErrors();
    mutate(state.getValues());
  }

  return { field: state.getInputProps, state, showError, clearErrors, onSubmit, pending: isPending, problem };
}

/** For `submit` to throw about a field, as the server would. */
export const fieldError = (path: string, message: string): ApiError =>
  new ApiError(422, `${path}: ${message}`, [{ path, message }]);

/** The fields that the user changed. Sending only those keeps what someone else changed meanwhile. */
export const changedFields = <Fields extends object>(before: Fields, after: Fields): Partial<Fields> =>
  Object.fromEntries(
    Object.entries(after).filter(([key, value]) => hashKey([value]) !== hashKey([before[key as keyof Fields]])),
  ) as Partial<Fields>;

/** The part of an error's path that names an input: `rows.2.port` as it is, but `tags` for `tags.2`. */
function fieldAt(values: object, path: string): string | undefined {
  const keys = path.split('.');
  let value: unknown = values;
  for (const [depth, key] of keys.entries()) {
    if (!isGroup(value) || !(key in value)) return undefined;
    value = value[key];
    const isInput = Array.isArray(value) ? !isGroup(value[Number(keys[depth + 1])]) : !isGroup(value);
    if (isInput) return keys.slice(0, depth + 1).join('.');
  }
  return undefined;
}

const isGroup = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

interface Props {
  form: Submission;
  submitLabel: string;
  onCancel?: () => void;
  danger?: boolean;
  children: ReactNode;
}

export function ServerForm({ form, submitLabel, onCancel, danger, children }: Props): ReactNode {
  const element = useRef<HTMLFormElement>(null);
  // In a long form the field at fault may be out of sight.
  useEffect(() => {
    if (!form.pending) element.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus();
  }, [form.pending]);

  return (
    <form ref={element} onSubmit={form.onSubmit}>
      <Stack>
        {children}
        {form.problem && (
          <Alert color="red" py="xs">
            {form.problem}
          </Alert>
        )}
        <Group justify="flex-end" gap="sm" mt={4}>
          {onCancel && (
            <Button variant="default" onClick={onCancel} data-autofocus={danger || undefined}>
              Cancel
            </Button>
          )}
          <Button type="submit" color={danger ? 'red' : undefined} loading={form.pending}>
            {submitLabel}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
