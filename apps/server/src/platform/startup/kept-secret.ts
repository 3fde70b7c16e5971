import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, rename, writeFile } from 'node:fs/promises';
import { reasonOf, StartupError } from '../startup-error';

/** The secret in `file`, which the first call generates. */
export async function keptSecret(file: string): Promise<string> {
  let secret: string;
  try {
    if (!existsSync(file)) {
      // Renamed into place, so that a power cut cannot leave half a secret.
      await writeFile(`${file}.new`, `${randomBytes(32).toString('hex')}\n`, { mode: 0o600, flush: true });
      await rename(`${file}.new`, file);
    }
    secret = (await readFile(file, 'utf8')).trim();
  } catch (error) {
    throw new StartupError(`The secret in ${file} cannot be kept or read: ${reasonOf(error)}.`);
  }
  if (secret.length < 32) throw new StartupError(`The secret in ${file} is damaged; restore the file from a backup.`);
  return secret;
}
