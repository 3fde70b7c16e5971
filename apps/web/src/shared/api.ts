import { LabwatchClient } from '@labwatch/client';
import type { Download } from '@labwatch/client';
import { readSession, recoverFrom } from '../auth/session';

export const server = { url: document.baseURI, token: (): string | undefined => readSession()?.token };

export const api = new LabwatchClient({ ...server, onUnauthorized: recoverFrom });

/** Hands a file to the browser's downloads, which stream it to disk. */
export async function saveToDisk(download: Download): Promise<void> {
  Object.assign(document.createElement('a'), { href: await download.link(), download: '' }).click();
}
