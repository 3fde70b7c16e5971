import { createHash } from 'node:crypto';
import bcrypt from 'bcrypt';

const COST = 12;
const BCRYPT_MAX_BYTES = 72;

/** bcrypt ignores what lies past its limit, so a longer password is digested first. */
const fit = (password: string): string =>
  Buffer.byteLength(password) > BCRYPT_MAX_BYTES ? createHash('sha256').update(password).digest('base64') : password;

export const hashPassword = (password: string): Promise<string> => bcrypt.hash(fit(password), COST);

/** Takes as long without a hash, so that timing does not tell which accounts exist. */
export async function passwordMatches(password: string, hash: string | undefined): Promise<boolean> {
  if (hash) return bcrypt.compare(fit(password), hash);
  await hashPassword(password);
  return false;
}
