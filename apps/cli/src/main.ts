import { Command } from 'commander';
import { description, version } from '../../../package.json';
import { agentCommand } from './commands/agent';
import { pluginCommand } from './commands/plugin';
import { serveCommand } from './commands/serve';

// Each command imports its app only when it runs, so an agent never pays for loading the server.
await new Command('labwatch')
  .description(description)
  .version(version)
  .addCommand(serveCommand)
  .addCommand(agentCommand)
  .addCommand(pluginCommand)
  .parseAsync();
