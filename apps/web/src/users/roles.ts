import type { Role } from '@labwatch/contracts';
import type { Choices } from '../shared/choice-field';

export const ROLES: Choices<Role> = {
  viewer: { label: 'Viewer', description: 'Sees and downloads measurements' },
  operator: { label: 'Operator', description: 'Also runs experiments, edits channels and moves outputs' },
  admin: { label: 'Admin', description: 'Also manages plugins, users and storage' },
};
