import { expect, test } from 'vitest';
import { parseSettings } from './settings';

test('an empty variable takes the default', () => {
  expect(parseSettings({ PORT: '', DATABASE_URL: '', LOCAL_AGENT: '' })).toEqual(parseSettings({}));
  expect(parseSettings({})).toMatchObject({ PORT: 8000, HOST: '127.0.0.1', LOCAL_AGENT: true, TRUST_PROXY: false });
});

test.each([
  [{ HOST: '0.0.0.0', PORT: '81' }, { PUBLIC_URL: 'http://localhost:81' }],
  [{ HOST: '::1' }, { PUBLIC_URL: 'http://[::1]:8000' }],
  [{ PUBLIC_URL: 'https://lab.example.org/' }, { PUBLIC_URL: 'https://lab.example.org' }],
  [{ TRUST_PROXY: 'true' }, { TRUST_PROXY: true }],
  [{ TRUST_PROXY: 'loopback, 10.0.0.0/8' }, { TRUST_PROXY: ['loopback', '10.0.0.0/8'] }],
  [{ CORS_ORIGINS: 'https://a.example/,http://b:3000' }, { CORS_ORIGINS: ['https://a.example', 'http://b:3000'] }],
  [{ WS_HEARTBEAT_INTERVAL: '0.5' }, { WS_HEARTBEAT_INTERVAL: 0.5 }],
  [{ LOG_LEVEL: 'DEBUG' }, { LOG_LEVEL: 'debug' }],
])('%o gives %o', (environment, settings) => {
  expect(parseSettings(environment)).toMatchObject(settings);
});

test.each([
  ['PORT', '65536'],
  ['PORT', '80.5'],
  ['HOST', 'http://lab'],
  ['PUBLIC_URL', 'lab.example.org'],
  ['TRUST_PROXY', 'my proxy'],
  ['CORS_ORIGINS', 'https://a.example,b'],
  ['DATABASE_URL', 'mysql://lab'],
  ['INITIAL_ADMIN_EMAIL', 'admin'],
  ['INITIAL_ADMIN_PASSWORD', 'short'],
  ['ACCESS_TOKEN_EXPIRE_MINUTES', '0'],
  ['LOCAL_AGENT', 'maybe'],
  ['REDIS_URL', 'localhost:6379'],
  ['WEBHOOK_RETRY_SECONDS', '2,soon'],
  ['SMTP_URL', 'mail.example.org'],
  ['HEARTBEAT_SECONDS', '0'],
])('%s=%s is refused by name', (name, value) => {
  expect(() => parseSettings({ [name]: value })).toThrow(new RegExp(`^${name} must be (?!undefined)`));
});
