export * from './api-error';
export * from './client';
export * from './stream';
export type { ClientOptions } from './transport';
