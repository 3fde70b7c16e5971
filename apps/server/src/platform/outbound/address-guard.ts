import type { LookupAddress, LookupOptions } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { isIP, type LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';

export type Resolver = (host: string, options: LookupOptions) => Promise<LookupAddress[]>;

const systemResolver: Resolver = (host, options) => lookup(host, { ...options, all: true });

/** Also sees through the IPv6 forms that carry an IPv4 address. */
export function isLinkLocal(text: string): boolean {
  const address = ipaddr.process(text.replace(/%.*/, ''));
  const translated = ['rfc6052', 'rfc6145'].includes(address.range());
  return (translated ? ipaddr.fromByteArray(address.toByteArray().slice(12)) : address).range() === 'linkLocal';
}

/**
 * Keeps outgoing requests from link-local addresses, where clouds hand out their machines' credentials.
 * Private and loopback addresses pass, because that is where a lab's receivers are.
 */
export class AddressGuard {
  constructor(
    private readonly resolve: Resolver = systemResolver,
    private readonly isRefused: (address: string) => boolean = isLinkLocal,
  ) {}

  /** Says why the address cannot be used, as far as that shows without a lookup. */
  fault(url: URL): string | null {
    if (!['http:', 'https:'].includes(url.protocol)) return 'Must begin with http:// or https://';
    const host = url.hostname.replace(/^\[|\]$/g, '');
    return isIP(host) && this.isRefused(host) ? 'Must not be a link-local address' : null;
  }

  /** The socket connects to what this answers, so a name cannot change its address after the check. */
  readonly lookup: LookupFunction = (host, options, answer) => {
    this.allowedAddresses(host, options).then(
      (addresses) => (options.all ? answer(null, addresses) : answer(null, addresses[0].address, addresses[0].family)),
      (error: Error) => answer(error, ''),
    );
  };

  /** A machine on the local network often has a link-local IPv6 address besides its usable one. */
  private async allowedAddresses(host: string, options: LookupOptions): Promise<LookupAddress[]> {
    const allowed = (await this.resolve(host, options)).filter(({ address }) => !this.isRefused(address));
    if (allowed.length === 0) throw new Error(`${host} has only link-local addresses, which are refused.`);
    return allowed;
  }
}
