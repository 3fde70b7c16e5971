import { z } from 'zod';

const topic = (): z.ZodString =>
  z
    .string()
    .min(1, 'Must not be empty')
    .max(500)
    .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'Must be plain text');

export const Topic = topic().regex(/^[^+#]*$/, 'Must not contain the wildcards + and #');

export const TopicFilter = topic()
  .refine(
    (filter) =>
      filter
        .split('/')
        .every(
          (level, index, { length }) => !/[+#]/.test(level) || level === '+' || (level === '#' && index === length - 1),
        ),
    'A + must stand for a whole level, and a # for the whole last one',
  )
  .refine((filter) => !filter.startsWith('$share/'), 'Shared subscriptions are not supported');

/** Brokers do not say which subscription a message answers, so the client has to match it again. */
export function matches(filter: string, topic: string): boolean {
  if (filter === topic) return true;
  if (topic.startsWith('$') && /^[+#]/.test(filter)) return false;
  const [wanted, levels] = [filter.split('/'), topic.split('/')];
  const open = wanted.at(-1) === '#';
  if (open) wanted.pop();
  if (open ? levels.length < wanted.length : levels.length !== wanted.length) return false;
  return wanted.every((level, index) => level === '+' || level === levels[index]);
}
