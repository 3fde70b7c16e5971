import { dashboards } from '../dashboards/feature';
import { experiments } from '../experiments/feature';

/** Every feature that has pages, in the order of the navigation. */
// prettier-ignore
export const features = [
  dashboards,
  experiments,
];
