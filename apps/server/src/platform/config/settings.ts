import { readFileSync } from 'node:fs';
import { isIPv6 } from 'node:net';
import { resolve } from 'node:path';
import { parseEnv } from 'node:util';
import { Email, Password, Username } from '@labwatch/contracts';
import envPaths from 'env-paths';
import { z } from 'zod';
import { reasonOf, StartupError } from '../startup-error';

const Flag = z.stringbool();
const Folder = z.string().transform((path) => resolve(path));
const HttpUrl = z.url({ protocol: /^https?$/ });
const CommaList = z.string().transform((list) => list.split(/[\s,]+/).filter(Boolean));
const Origin = z.union([z.literal('*'), HttpUrl.transform((url) => new URL(url).origin)]);
const Proxy = z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6(), z.enum(['loopback', 'linklocal', 'uniquelocal'])]);
const Seconds = (max: number): z.ZodCoercedNumber<string> => z.coerce.number<string>().positive().max(max);

/** Then every five minutes for a day, so that a receiver that comes back does not wait long for what it missed. */
const RETRY_SECONDS = [2, 4, 8, 30, 60, 120, ...Array<number>(288).fill(300)];

// Each description finishes the sentence "NAME must be ...". Values are never echoed, as some are secrets.
const Variables = z.object({
  PORT: z.coerce.number().int().min(1).max(65_535).default(8000).describe('a whole number from 1 to 65535'),
  HOST: z
    .union([z.ipv4(), z.ipv6(), z.hostname()])
    .default('127.0.0.1')
    .describe('an IP address or a host name, such as 0.0.0.0'),
  PUBLIC_URL: HttpUrl.transform((url) => url.replace(/\/+$/, ''))
    .optional()
    .describe('an http:// or https:// address'),
  TRUST_PROXY: z
    .union([Flag, CommaList.pipe(z.array(Proxy))])
    .default(false)
    .describe('true, false or a comma list of addresses and ranges, such as 10.0.0.0/8'),
  CORS_ORIGINS: CommaList.pipe(z.array(Origin))
    .default([])
    .describe('a comma list of origins, such as https://lab.example.org'),
  DATA_DIR: Folder.default(() => envPaths('labwatch', { suffix: '' }).data).describe('a folder'),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//)
    .optional()
    .describe('an address such as postgres://user:password@host:5432/database'),
  POSTGRES_BIN_DIR: Folder.optional().describe('a folder'),
  REDIS_URL: z
    .url({ protocol: /^rediss?$/ })
    .optional()
    .describe('an address such as redis://host:6379'),
  SECRET_KEY: z.string().min(32).optional().describe('at least 32 characters long'),
  INITIAL_ADMIN_EMAIL: Email.default('admin@labwatch.local').describe('an e-mail address'),
  INITIAL_ADMIN_USERNAME: Username.default('admin').describe('2 to 50 characters long'),
  INITIAL_ADMIN_PASSWORD: Password.optional().describe('8 to 1024 characters long'),
  ACCESS_TOKEN_EXPIRE_MINUTES: z.coerce
    .number()
    .positive()
    .max(5_256_000)
    .default(1440)
    .describe('a number of minutes above 0 and at most 5256000'),
  WS_HEARTBEAT_INTERVAL: z.coerce
    .number()
    .positive()
    .max(86_400)
    .default(30)
    .describe('a number of seconds above 0 and at most 86400'),
  LOCAL_AGENT: Flag.default(true).describe('true or false'),
  RETENTION_DAYS: z.coerce.number().min(0).max(36_500).default(0).describe('a number of days, or 0 to keep all'),
  DISK_MIN_FREE_MB: z.coerce.number().min(0).default(256).describe('a number of megabytes'),
  LINE_PROTOCOL_MAX_EVENTS: z.coerce.number().int().min(0).default(10_000).describe('a whole number'),
  WEBHOOK_RETRY_SECONDS: CommaList.pipe(z.array(z.coerce.number<string>().min(0).max(604_800)))
    .default(RETRY_SECONDS)
    .describe('a comma list of seconds, each at most 604800, such as 2,4,8,30'),
  WEBHOOK_TIMEOUT_SECONDS: Seconds(120).default(15).describe('a number of seconds above 0 and at most 120'),
  STATUS_SETTLE_SECONDS: Seconds(86_400).default(10).describe('a number of seconds above 0 and at most 86400'),
  SMTP_URL: z
    .url({ protocol: /^smtps?$/ })
    .optional()
    .describe('an address such as smtp://user:password@host:587'),
  SMTP_FROM: z.string().includes('@').optional().describe('a sender such as Labwatch <lab@example.org>'),
  HEARTBEAT_URL: HttpUrl.optional().describe('an http:// or https:// address'),
  HEARTBEAT_SECONDS: Seconds(86_400).default(60).describe('a number of seconds above 0 and at most 86400'),
  LOG_LEVEL: z
    .string()
    .toLowerCase()
    .pipe(z.enum(['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent']))
    .default('info')
    .describe('trace, debug, info, warn, error, fatal or silent'),
});

export type Settings = z.infer<typeof Variables> & { PUBLIC_URL: string };
type Environment = Record<string, string | undefined>;

/** Reads the environment over the `.env` file of the working folder. */
export function loadSettings(): Settings {
  return parseSettings({ ...readDotEnv(), ...process.env });
}

/** An empty variable counts as unset, which is what Compose passes for one that is not defined. */
export function parseSettings(environment: Environment): Settings {
  const result = Variables.safeParse(Object.fromEntries(Object.entries(environment).filter(([, value]) => value)));
  if (!result.success) {
    const name = result.error.issues[0].path[0] as keyof typeof Variables.shape;
    throw new StartupError(`${name} must be ${Variables.shape[name].description}.`);
  }
  const { HOST, PORT, PUBLIC_URL = `http://${browsableHost(HOST)}:${PORT}` } = result.data;
  return { ...result.data, PUBLIC_URL };
}

function browsableHost(host: string): string {
  if (host === '0.0.0.0' || host === '::') return 'localhost';
  return isIPv6(host) ? `[${host}]` : host;
}

function readDotEnv(): Environment {
  try {
    return parseEnv(readFileSync('.env', 'utf8'));
  } catch (error) {
    // A folder named .env is usually a Python environment.
    if (['ENOENT', 'EISDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return {};
    throw new StartupError(`The settings file ${resolve('.env')} cannot be read: ${reasonOf(error)}.`);
  }
}
