import type { TokenScope } from '@labwatch/contracts';
import type { Choices } from '../shared/choice-field';

export const SCOPES: Choices<TokenScope> = {
  ingest: { label: 'Ingest', description: 'Sends measurements. Cannot read them or move an output' },
  read: { label: 'Read', description: 'Reads what you can read, and changes nothing' },
  full: { label: 'Full', description: 'Does all that your role allows' },
};
