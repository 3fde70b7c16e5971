import { createHash, randomBytes } from 'node:crypto';

export const randomToken = (prefix: string): string => prefix + randomBytes(32).toString('base64url');

// A token is 256 random bits, so a fast hash protects it as well as a slow one.
export const digest = (token: string): string => createHash('sha256').update(token).digest('hex');
