import { availableParallelism, cpus, totalmem } from 'node:os';

export interface Target {
  text: string;
  isMet(amount: number): boolean;
}

/** One row of the table. */
export interface Figure {
  name: string;
  value: string;
  beside?: string;
  ratio?: string;
  target?: string;
  met?: boolean;
}

export interface Baseline {
  name: string;
  /** Undefined for a peer that is not installed. */
  amount: number | undefined;
}

export const atLeast = (limit: number): Target => ({ text: `≥ ${limit}`, isMet: (amount) => amount >= limit });
export const atMost = (limit: number): Target => ({ text: `≤ ${limit}`, isMet: (amount) => amount <= limit });
export const under = (limit: number): Target => ({ text: `< ${limit}`, isMet: (amount) => amount < limit });

const digits = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });
const quantity = (amount: number, unit: string): string => `${digits.format(amount)} ${unit}`.trim();

/** The target is about the amount. */
export function figure(name: string, amount: number, unit: string, target?: Target): Figure {
  const value = quantity(amount, unit);
  return { name, value, target: target && `${target.text} ${unit}`.trim(), met: target?.isMet(amount) };
}

/** The target is about the ratio of the amount to the baseline. */
export function compared(name: string, amount: number, unit: string, baseline: Baseline, target?: Target): Figure {
  const row = { ...figure(name, amount, unit), target: target && `${target.text}×` };
  if (baseline.amount === undefined) return { ...row, beside: `${baseline.name}: not installed` };
  const ratio = amount / baseline.amount;
  const beside = `${baseline.name}: ${quantity(baseline.amount, unit)}`;
  return { ...row, beside, ratio: `${ratio.toFixed(2)}×`, met: target?.isMet(ratio) };
}

export function formatTable(figures: Figure[]): string {
  const header = ['Figure', 'Labwatch', 'Beside', 'Ratio', 'Target', 'Result'];
  const rows = figures.map(({ name, value, beside = '', ratio = '', target = '', met }) => {
    return [name, value, beside, ratio, target, met === undefined ? '' : met ? 'met' : 'missed'];
  });
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => row[column].length)));
  return [header, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
    .join('\n');
}

export function describeMachine({ quick }: { quick: boolean }): string {
  const hardware = `${availableParallelism()} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  const run = `${quick ? 'A quick run' : 'A run'} of ${Math.round(process.uptime())} s`;
  return `${run} on ${hardware}, ${process.platform} ${process.arch}, Node ${process.versions.node}.`;
}
