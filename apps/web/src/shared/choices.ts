/** The options of a select, from a table of labels. */
export const optionsOf = <Value extends string>(labels: Record<Value, string>): { value: Value; label: string }[] =>
  (Object.keys(labels) as Value[]).map((value) => ({ value, label: labels[value] }));

/** For `validateSearch`: the value if the table has it. */
export const keyIn = <Value extends string>(labels: Record<Value, unknown>, value: unknown): Value | undefined =>
  typeof value === 'string' && Object.hasOwn(labels, value) ? (value as Value) : undefined;

/** For `validateSearch`: an id, unless the address holds something else. */
export const idIn = (value: unknown): string | undefined =>
  typeof value === 'string' && value !== '' ? value : undefined;
