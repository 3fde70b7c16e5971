import type { Settings } from '../config/settings';

export const NO_SMTP = 'E-mail needs the settings SMTP_URL and SMTP_FROM';

export interface Mail {
  to: string[];
  subject: string;
  text: string;
  /** Stays the same when the mail is sent again, so that a mailbox can drop the copy. */
  id: string;
}

export const canMail = ({ SMTP_URL, SMTP_FROM }: Settings): boolean => Boolean(SMTP_URL && SMTP_FROM);

/** Gives the recipients whom the mail server refused, and fails if that is all of them. */
export async function sendMail(settings: Settings, { id, ...mail }: Mail, timeoutMs: number): Promise<string[]> {
  if (!canMail(settings)) throw new Error(`${NO_SMTP}.`);
  const url = new URL(settings.SMTP_URL!);
  const isLocal = ['localhost', '127.0.0.1', '[::1]'].includes(url.hostname);
  const defaults = {
    connectionTimeout: timeoutMs,
    greetingTimeout: timeoutMs,
    socketTimeout: timeoutMs,
    // A password crosses no network in the clear, unless the address says so.
    requireTLS: url.password !== '' && !isLocal,
  };
  for (const [name, value] of Object.entries(defaults)) {
    if (!url.searchParams.has(name)) url.searchParams.set(name, String(value));
  }
  const { createTransport } = await import('nodemailer');
  const { rejected } = await createTransport(url.href).sendMail({
    ...mail,
    from: settings.SMTP_FROM,
    messageId: `<${id}@labwatch>`,
    headers: { 'Auto-Submitted': 'auto-generated' },
  });
  return mail.to.filter((recipient) => rejected.includes(recipient));
}
