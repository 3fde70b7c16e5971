import { useComputedColorScheme } from '@mantine/core';

export type Tone = 'neutral' | 'warning' | 'critical';

/** A canvas cannot read CSS variables, so charts have their colours here. */
export interface Palette {
  series: string[];
  text: string;
  grid: string;
  labelBackground: string;
  tones: Record<Tone, string>;
}

const PALETTES: Record<'light' | 'dark', Palette> = {
  light: {
    series: [
      '#4263eb',
      '#e8590c',
      '#0ca678',
      '#ae3ec9',
      '#c99700',
      '#1098ad',
      '#d6336c',
      '#66a80f',
      '#8d5a3b',
      '#495057',
    ],
    text: '#5f6775',
    grid: '#eceef1',
    labelBackground: '#ffffffd9',
    tones: { neutral: '#5f6775', warning: '#b36b00', critical: '#c92a2a' },
  },
  dark: {
    series: [
      '#748ffc',
      '#ffa94d',
      '#38d9a9',
      '#da77f2',
      '#ffe066',
      '#3bc9db',
      '#f783ac',
      '#a9e34b',
      '#c9a083',
      '#ced4da',
    ],
    text: '#9aa2b1',
    grid: '#282c35',
    labelBackground: '#1a1d23d9',
    tones: { neutral: '#9aa2b1', warning: '#ffd43b', critical: '#ff8787' },
  },
};

export const usePalette = (): Palette => PALETTES[useComputedColorScheme('light', { getInitialValueInEffect: false })];

export const seriesColor = ({ series }: Palette, index: number): string => series[index % series.length];
