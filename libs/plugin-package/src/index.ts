export * from './archive';
export * from './drivers';
export * from './manifest';
export * from './scaffold';
