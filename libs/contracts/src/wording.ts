import type { z } from 'zod';

/** Plainer words than zod's for the commonest faults, since they are shown beside a form's fields. */
export const plainWording: z.core.$ZodErrorMap = (issue) => {
  switch (issue.code) {
    case 'invalid_type':
      if (issue.input === undefined) return 'Must be given';
      return issue.expected === 'int' ? 'Must be a whole number' : undefined;
    case 'too_small':
      if (issue.origin === 'array') return `Must have at least ${issue.minimum} in its list`;
      return issue.origin === 'number'
        ? `Must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`
        : undefined;
    case 'too_big':
      if (issue.origin === 'array') return `Must have at most ${issue.maximum} in its list`;
      return issue.origin === 'number'
        ? `Must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}`
        : undefined;
    case 'invalid_value':
      return `Must be one of: ${issue.values.map(String).join(', ')}`;
    default:
      return undefined;
  }
};
