import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { reasonOf, StartupError } from '../startup-error';

/** Listens for a moment and gives the port, which the system picks when `port` is 0. */
export async function probePort(host: string, port: number): Promise<number> {
  const server = createServer((socket) => socket.destroy()).listen(port, host);
  await once(server, 'listening');
  const address = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return address.port;
}

export async function checkPort(host: string, port: number): Promise<void> {
  try {
    await probePort(host, port);
  } catch (error) {
    switch ((error as NodeJS.ErrnoException).code) {
      case 'EADDRINUSE':
        throw new StartupError(
          `Port ${port} is already in use; stop the program that holds it or set PORT to another.`,
        );
      case 'EACCES':
        throw new StartupError(`This user may not listen on port ${port}; set PORT to 1024 or above.`);
      default:
        throw new StartupError(`Labwatch cannot listen on ${host} (${reasonOf(error)}); check HOST.`);
    }
  }
}
