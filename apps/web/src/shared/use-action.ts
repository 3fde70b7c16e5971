import { useMutation } from '@tanstack/react-query';
import { notifyDone, notifyFailure } from './notify';

export interface Action<Argument> {
  run: (argument: Argument) => void;
  pending: boolean;
}

/** A request behind a button. A failure is shown as a notification, and a success refreshes the page's data. */
export function useAction<Argument = void>(
  perform: (argument: Argument) => Promise<unknown>,
  doneMessage?: string,
): Action<Argument> {
  const { mutate, isPending } = useMutation({
    mutationFn: (argument: Argument) => perform(argument),
    onSuccess: () => doneMessage && notifyDone(doneMessage),
    onError: notifyFailure,
  });
  return { run: (argument) => mutate(argument), pending: isPending };
}
