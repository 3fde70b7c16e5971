import { useQuery } from '@tanstack/react-query';
import { useEffect, useSyncExternalStore } from 'react';
import type { ReactNode } from 'react';
import { api } from '../shared/api';
import { Loaded } from '../shared/loaded';
import { queryClient } from '../shared/query-client';
import { readSession, renewIfDue, sessionChanged } from './session';
import { SignInPage } from './sign-in-page';
import { UserContext } from './user';

/** Shows the sign-in form in place of the page, so the address that was wanted is never left. */
export function SessionGate({ children }: { children: ReactNode }): ReactNode {
  const userId = useSyncExternalStore(sessionChanged.subscribe, () => readSession()?.userId);

  // The next user must see nothing of what this one loaded.
  useEffect(() => {
    if (!userId) queryClient.clear();
  }, [userId]);

  return userId ? (
    <SignedIn key={userId} userId={userId}>
      {children}
    </SignedIn>
  ) : (
    <SignInPage />
  );
}

function SignedIn({ userId, children }: { userId: string; children: ReactNode }): ReactNode {
  const me = useQuery({ queryKey: ['me', userId], queryFn: api.auth.me });

  // Polled, since a long timer stands still while a laptop sleeps. The jitter keeps tabs out of step.
  useEffect(() => {
    const timer = setInterval(() => void renewIfDue(), 2000 + Math.random() * 2000);
    return () => clearInterval(timer);
  }, []);

  return <Loaded query={me}>{(user) => <UserContext value={user}>{children}</UserContext>}</Loaded>;
}
