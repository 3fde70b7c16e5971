import { ApiError, LabwatchClient } from '@labwatch/client';
import type { Login, LoginRequest } from '@labwatch/contracts';
import { Signal } from '../shared/signal';

/** Shared by all tabs through localStorage. */
interface Session {
  token: string;
  userId: string;
  /** By this browser's clock. */
  renewAt: number;
  /** A tab is swapping the token, and has until `renewAt` to do so. */
  renewing?: boolean;
}

const KEY = `labwatch.session:${new URL(document.baseURI).pathname}`;
const RENEWAL_TIMEOUT_MS = 15_000;

export const sessionChanged = new Signal();
addEventListener('storage', sessionChanged.emit);

export function readSession(): Session | null {
  try {
    return JSON.parse(localStorage.getItem(KEY) ?? 'null') as Session | null;
  } catch {
    return null;
  }
}

function writeSession(session: Session | null): void {
  if (session) localStorage.setItem(KEY, JSON.stringify(session));
  else localStorage.removeItem(KEY);
  sessionChanged.emit();
}

const clientWith = (token?: string): LabwatchClient => new LabwatchClient({ url: document.baseURI, token });

function adopt({ access_token: token, public_id: userId }: Login): void {
  const claims = atob(token.split('.')[1].replaceAll('-', '+').replaceAll('_', '/'));
  const { iat, exp } = JSON.parse(claims) as { iat: number; exp: number };
  // Half of the lifetime, not a time before `exp`, because this clock may differ from the server's.
  writeSession({ token, userId, renewAt: Date.now() + ((exp - iat) * 1000) / 2 });
}

export async function signIn(credentials: LoginRequest): Promise<void> {
  adopt(await clientWith().auth.login(credentials));
}

/** Runs a change that ends every login of this user, then signs in again, so that the page stays as it is. */
export async function staySignedIn(change: () => Promise<unknown>, credentials: LoginRequest): Promise<void> {
  const session = readSession();
  if (session) writeSession({ ...session, renewing: true, renewAt: Date.now() + RENEWAL_TIMEOUT_MS });
  try {
    await change();
    await signIn(credentials);
  } catch (error) {
    if (readSession()?.token === session?.token) writeSession(session);
    throw error;
  }
}

export async function signOut(): Promise<void> {
  const token = readSession()?.token;
  writeSession(null);
  // This browser has forgotten the token, whether or not the server can be told.
  await clientWith(token)
    .auth.logout()
    .catch(() => undefined);
}

export async function renewIfDue(): Promise<void> {
  const session = readSession();
  if (!session || Date.now() < session.renewAt) return;
  // Moving `renewAt` keeps other tabs from renewing too, and schedules the retry.
  writeSession({ ...session, renewing: true, renewAt: Date.now() + RENEWAL_TIMEOUT_MS });
  try {
    const login = await clientWith(session.token).auth.refresh();
    if (readSession()?.token === session.token) adopt(login);
  } catch (error) {
    // Another tab may have begun at the same instant, and won.
    if (error instanceof ApiError && error.status === 401) await recoverFrom(session.token);
  }
}

/** Answers whether a newer token has replaced the refused one. If none has, the session is over. */
export async function recoverFrom(refusedToken: string): Promise<boolean> {
  for (;;) {
    const session = readSession();
    if (session?.token !== refusedToken) return session !== null;
    if (!session.renewing || Date.now() >= session.renewAt) break;
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  writeSession(null);
  return false;
}
