import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { probePort } from '../../../server/src/platform/startup/ports';

// Both ranges lie below 32768, where the ports that systems give to outgoing connections begin.
const FIRST = 12_000;
const COUNT = 10_000;

/**
 * A loopback port that stays this test file's own, even while nothing listens on it. The claim is a listener on a
 * twin port, which other workers and other test runs see, and which ends with this process.
 */
export async function freePort(): Promise<number> {
  for (;;) {
    const port = FIRST + randomInt(COUNT);
    const claim = createServer().unref();
    try {
      await once(claim.listen(port + COUNT, '127.0.0.1'), 'listening');
      return await probePort('127.0.0.1', port);
    } catch (error) {
      claim.close();
      if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    }
  }
}
