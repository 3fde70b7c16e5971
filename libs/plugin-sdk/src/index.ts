export * from './channel';
export * from './conformance';
export * from './demo';
export * from './driver';
export * from './timing';
