import { Command } from 'commander';

export const serveCommand = new Command('serve')
  .description('run the server; settings come from the environment or .env')
  .option('--demo', 'also add a simulated rig and its dashboard, once', false)
  .action(async (options: { demo: boolean }) => {
    const { serve } = await import('../../../server/src/main');
    await serve(options);
  });
