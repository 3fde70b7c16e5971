import { z } from 'zod';
import { Id, name, Status, text, Time } from './common';
import { StoredTimeInput } from './time';

export const Role = z.enum(['viewer', 'operator', 'admin']);
export type Role = z.infer<typeof Role>;

export const hasRole = (held: Role, needed: Role): boolean =>
  Role.options.indexOf(held) >= Role.options.indexOf(needed);

export const Email = text(3, 255).regex(/^[^\s@]+@[^\s@]+$/, 'Must be an e-mail address');
export const Username = text(2, 50);
export const Password = text(8, 1024);

export const LoginRequest = z.object({ email: text(1, 255), password: text(1, 1024) }).meta({ id: 'LoginRequest' });
export type LoginRequest = z.infer<typeof LoginRequest>;

export const Login = Status.extend({ access_token: z.string(), public_id: Id, username: z.string() }).meta({
  id: 'Login',
});
export type Login = z.infer<typeof Login>;

export const SsoConfig = z
  .object({ enabled: z.boolean(), provider_name: z.string(), authorize_url: z.string().nullable() })
  .meta({ id: 'SsoConfig' });
export type SsoConfig = z.infer<typeof SsoConfig>;

export const User = z
  .object({
    public_id: Id,
    email: z.string(),
    username: z.string(),
    role: Role,
    admin: z.boolean(),
    registered_on: Time,
    created_on: Time,
    sso_provider: z.string().nullable(),
  })
  .meta({ id: 'User' });
export type User = z.infer<typeof User>;

const UserFields = z.object({ email: Email, username: Username, password: Password, role: Role });

export const UserCreate = UserFields.extend({ role: Role.default('viewer') }).meta({ id: 'UserCreate' });
export type UserCreate = z.infer<typeof UserCreate>;

export const UserUpdate = UserFields.partial().meta({ id: 'UserUpdate' });
export type UserUpdate = z.infer<typeof UserUpdate>;

export const TokenScope = z.enum(['full', 'read', 'ingest']);
export type TokenScope = z.infer<typeof TokenScope>;

export const TokenCreate = z
  .object({ name: name(100), expires_at: StoredTimeInput.nullish(), scope: TokenScope.default('full') })
  .meta({ id: 'TokenCreate' });
export type TokenCreate = z.infer<typeof TokenCreate>;

const TokenFields = z.object({
  public_id: Id,
  name: z.string(),
  scope: TokenScope,
  expires_at: Time.nullable(),
  created_at: Time,
});

export const ApiToken = TokenFields.extend({ last_used_at: Time.nullable(), user_public_id: Id }).meta({
  id: 'ApiToken',
});
export type ApiToken = z.infer<typeof ApiToken>;

export const NewApiToken = TokenFields.extend({ token: z.string() }).meta({ id: 'NewApiToken' });
export type NewApiToken = z.infer<typeof NewApiToken>;

export const DownloadLinkRequest = z
  .object({ path: text(1, 16_000).describe('The path and query to download, starting with /api/v1/') })
  .meta({ id: 'DownloadLinkRequest' });
export type DownloadLinkRequest = z.infer<typeof DownloadLinkRequest>;

export const DownloadTicket = z
  .object({ ticket: z.string().describe('Add it to that URL as the query parameter "ticket" within a minute') })
  .meta({ id: 'DownloadTicket' });
export type DownloadTicket = z.infer<typeof DownloadTicket>;
