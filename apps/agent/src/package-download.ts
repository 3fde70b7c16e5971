import { AGENT_PACKAGES_PATH, AGENT_PATH, MAX_PACKAGE_BYTES } from '@labwatch/contracts';

export type Download = (sha256: string, signal: AbortSignal) => Promise<Uint8Array>;

/** Fetches tarballs from the server whose socket has this address. */
export function downloadFrom(socketUrl: string, token: string): Download {
  const server = socketUrl.replace(/^ws/, 'http').slice(0, -AGENT_PATH.length);
  return async (sha256, signal) => {
    const response = await fetch(`${server}/${AGENT_PACKAGES_PATH}/${sha256}`, {
      headers: { authorization: `Bearer ${token}` },
      redirect: 'error',
      signal,
    }).catch((error: Error) => {
      // Its own message is only "fetch failed".
      throw (error.cause as Error | undefined) ?? error;
    });
    if (!response.ok) {
      await response.body?.cancel();
      throw new Error(`The server answered with status ${response.status}.`);
    }
    const parts: Uint8Array[] = [];
    let length = 0;
    for await (const part of response.body as unknown as AsyncIterable<Uint8Array>) {
      length += part.length;
      if (length > MAX_PACKAGE_BYTES) throw new Error('The server sent more than a package may hold.');
      parts.push(part);
    }
    return Buffer.concat(parts);
  };
}
