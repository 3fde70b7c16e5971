import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { jwtVerify, SignJWT } from 'jose';
import { Config } from '../platform/config/config';
import type { Credential } from '../platform/http/access';

const AUDIENCE = 'labwatch:download';

function withoutTicket(path: string): string {
  const [route, ...query] = path.split('?');
  const parameters = new URLSearchParams(query.join('?'));
  parameters.delete('ticket');
  return `${route}?${parameters.toString()}`;
}

/**
 * A browser streams a download to disk only from a plain link, which can carry no header.
 * A ticket lends that link the caller's rights, for one URL and one minute, so no login token enters a URL.
 */
@Injectable()
export class DownloadTickets {
  private readonly key: Uint8Array;

  constructor(config: Config) {
    this.key = Buffer.from(config.secretKey);
  }

  issue(credential: Credential, path: string): Promise<string> {
    return new SignJWT({ credential, path: this.fingerprint(path) })
      .setProtectedHeader({ alg: 'HS256' })
      .setAudience(AUDIENCE)
      .setExpirationTime('60s')
      .sign(this.key);
  }

  async redeem(ticket: string, path: string): Promise<Credential | null> {
    const verified = await jwtVerify<{ credential: Credential; path: string }>(ticket, this.key, {
      audience: AUDIENCE,
      algorithms: ['HS256'],
    }).catch(() => null);
    return verified?.payload.path === this.fingerprint(path) ? verified.payload.credential : null;
  }

  private fingerprint(path: string): string {
    return createHash('sha256').update(withoutTicket(path)).digest('base64url');
  }
}
