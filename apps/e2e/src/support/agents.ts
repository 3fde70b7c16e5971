import { onTestFinished } from 'vitest';
import { Command, type Env } from './command';
import { temporaryFolder } from './folders';
import type { Lab } from './server';

/** Adds a remote agent. Each `run` is a real `labwatch agent` on the same data folder, killed when the test ends. */
export async function enrol(lab: Lab, name: string) {
  const { public_id: id, token } = await lab.admin.post('/agents', { name });
  const dataDir = temporaryFolder();
  const run = (env: Env = {}) => {
    const args = ['agent', '--server', lab.url, '--data-dir', dataDir];
    const command = new Command(args, { LABWATCH_TOKEN: token, ...env }, dataDir);
    onTestFinished(async () => void (await command.signal('SIGKILL')));
    return command;
  };
  return { id, token, dataDir, run, path: `/agents/${id}`, read: () => lab.admin.get(`/agents/${id}`) };
}
