import { afterAll } from 'vitest';
import { stopAllServers } from './server';

// Registered first, so it runs after the file's own hooks, whether or not its tests passed.
afterAll(stopAllServers);
