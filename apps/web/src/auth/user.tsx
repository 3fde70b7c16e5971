import type { Role, User } from '@labwatch/contracts';
import { createContext, use } from 'react';
import type { ReactNode } from 'react';

const RANK: Record<Role, number> = { viewer: 0, operator: 1, admin: 2 };

export const UserContext = createContext<User | null>(null);

export function useUser(): User {
  const user = use(UserContext);
  if (!user) throw new Error('useUser is only for pages under appRoute');
  return user;
}

/** Gives a test of whether the user has at least a role. */
export function useCan(): (role: Role) => boolean {
  const held = useUser().role;
  return (role) => RANK[held] >= RANK[role];
}

/** Shows its children to users who have at least the role. */
export function Allow({ role, children }: { role: Role; children: ReactNode }): ReactNode {
  return useCan()(role) ? children : null;
}
