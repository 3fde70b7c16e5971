import { notifications } from '@mantine/notifications';

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export function notifyDone(message: string): void {
  notifications.show({ message, color: 'teal', role: 'status' });
}

export function notifyFailure(error: unknown): void {
  notifications.show({ message: messageOf(error), color: 'red', autoClose: 10_000 });
}
