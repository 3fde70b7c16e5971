export const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

/** A command for a POSIX shell. A body that is an object is sent as JSON. `token` may be a shell variable. */
export function curl(path: string, token: string, body?: object | string): string {
  const parts = [`curl ${quoted(new URL(path, document.baseURI).href)}`, `-H "Authorization: Bearer ${token}"`];
  if (typeof body === 'object') parts.push(`-H 'Content-Type: application/json'`);
  if (body) parts.push(`-d ${quoted(typeof body === 'object' ? JSON.stringify(body) : body)}`);
  return parts.join(' \\\n  ');
}
