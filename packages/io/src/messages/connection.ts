import { describe, ResiduaError } from '@residua/core';

/** News of a connection, which mends itself once it has been made. */
export interface ConnectionStatus {
  readonly state: 'connected' | 'disconnected';
  /** One line for a log. It never holds a credential. */
  readonly message: string;
}

/** Credentials, TLS and status reports for a connection to a broker. */
export interface ConnectionOptions<Status = ConnectionStatus> {
  readonly username?: string | undefined;
  readonly password?: string | undefined;
  /** PEM text, not file names: the authority to trust in place of the system's, and the client's own pair. */
  readonly tls?: { readonly ca?: string; readonly cert?: string; readonly key?: string } | undefined;
  readonly onStatus?: (status: Status) => void;
}

export const CONNECTION_OPTIONS = ['username', 'password', 'tls', 'onStatus'] as const;

/** A server's address, apart from any credentials that were written into it. */
export interface Address {
  readonly scheme: string;
  /** Scheme, host and port: all that a message may show. */
  readonly shown: string;
  readonly url: URL;
  readonly username: string | undefined;
  readonly password: string | undefined;
}

function unescaped(text: string): string | undefined {
  try {
    return decodeURIComponent(text) || undefined;
  } catch {
    return text;
  }
}

/** Both clients would take a missing host for localhost, which nobody asked for. No error repeats the URL. */
export function readAddress(text: string, schemes: readonly string[]): Address {
  const url = typeof text === 'string' && URL.canParse(text) ? new URL(text) : undefined;
  const scheme = url?.protocol.slice(0, -1) ?? '';
  // An @ after the host means that a password has an unescaped / ? or #, and part of it would pass for the host.
  if (!url?.hostname || !schemes.includes(scheme) || `${url.pathname}${url.search}${url.hash}`.includes('@')) {
    const forms = schemes.map(known => `${known}://host:port`).join(' or ');
    throw new ResiduaError('INVALID_OPTION', `The server's URL cannot be read: it must look like ${forms}.`);
  }
  const [username, password] = [unescaped(url.username), unescaped(url.password)];
  url.username = '';
  url.password = '';
  return { scheme, shown: `${scheme}://${url.host}`, url, username, password };
}

export function requireText(name: string, value: unknown): string {
  if (typeof value === 'string' && value !== '') return value;
  throw new ResiduaError('INVALID_OPTION', `${name} is ${describe(value)}: it must be a text.`);
}

export function reasonOf(error: unknown): string {
  const { message, code } = (error ?? {}) as { message?: string; code?: string };
  return (message || code || String(error)).replace(/\.$/, '');
}

/** The cause is left off, since a client's own error can carry its options. */
export function connectionFailed({ shown }: Address, error: unknown): ResiduaError {
  return new ResiduaError('CONNECTION_FAILED', `Cannot connect to ${shown}: ${reasonOf(error)}.`);
}
