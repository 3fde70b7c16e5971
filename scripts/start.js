// `npm start`: brings the checkout up to date, then becomes the `labwatch` command.

// npm passes SIGTERM only to the shell between it and this process. That shell dies without passing it on.
const shell = process.ppid;
setInterval(() => process.ppid !== shell && process.kill(process.pid, 'SIGTERM'), 250).unref();

await import('./prepare.js');
await import('../bin/labwatch.js');
