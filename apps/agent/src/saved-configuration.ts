import { readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { AGENT_CONFIGURATION_FILE, AgentConfiguration } from '@labwatch/contracts';
import { explain, type Log } from './messages';

/** The last configuration, on disk, so that the agent can work after a reboot with no server. */
export class SavedConfiguration {
  private readonly path: string;
  private text?: string;
  /** Resolves when all that `save` was given has been written. Never rejects. */
  written: Promise<void> = Promise.resolve();

  constructor(
    dataDir: string,
    private readonly log: Log,
  ) {
    this.path = join(dataDir, AGENT_CONFIGURATION_FILE);
  }

  async load(): Promise<AgentConfiguration | undefined> {
    try {
      this.text = await readFile(this.path, 'utf8');
      return AgentConfiguration.parse(JSON.parse(this.text));
    } catch (error) {
      // The cause is left out, because a parser's message may quote a password.
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') {
        this.log(`Cannot read ${this.path}, so nothing runs until the server is reached.`);
      }
      return undefined;
    }
  }

  save(configuration: AgentConfiguration): void {
    this.written = this.written
      .then(() => this.write(JSON.stringify(configuration)))
      .catch((error) => this.log(`Cannot save the configuration for the next start. ${explain(error)}`));
  }

  private async write(text: string): Promise<void> {
    if (text === this.text) return;
    const draft = `${this.path}.new`;
    await writeFile(draft, text, { mode: 0o600, flush: true });
    await rename(draft, this.path);
    this.text = text;
  }
}
