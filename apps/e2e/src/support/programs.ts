import { accessSync, constants } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { describe, test } from 'vitest';

/** The full path of the first of these programs that is on PATH. A name may itself be a full path. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => resolve(folder, name))).find(isExecutable);
}

/**
 * A `describe` for a suite that needs an outside program, given by name or as the result of `findProgram`.
 * Without the program the suite is skipped and says how to install it; under CI=true it fails.
 */
export function describeWith(
  program: string | undefined,
  installHint: string,
): (name: string, suite: () => void) => void {
  if (program && findProgram(program)) return describe;
  const problem = `${program ?? 'A program'} is missing: ${installHint}`;
  return (name) => {
    if (process.env.CI === 'true') {
      test(name, () => {
        throw new Error(problem);
      });
    } else {
      process.stderr.write(`Skipping "${name}". ${problem}\n`);
      test.skip(`${name} (${problem})`);
    }
  };
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
