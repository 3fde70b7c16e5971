export * from './line-parser';
export * from './series-names';
export type { TimeUnit } from './scalars';
