import { createTheme } from '@mantine/core';
import type { CSSVariablesResolver } from '@mantine/core';

const fontFamily = 'Inter, system-ui, -apple-system, "Segoe UI", Roboto, sans-serif';
const closeButtonProps = { 'aria-label': 'Close' };

export const theme = createTheme({
  fontFamily,
  primaryColor: 'indigo',
  primaryShade: 7,
  defaultRadius: 'md',
  cursorType: 'pointer',
  respectReducedMotion: true,
  headings: { fontFamily, fontWeight: '600' },
  colors: {
    // prettier-ignore
    dark: ['#dde1e8', '#bcc2cd', '#9aa2b1', '#6b7384', '#343a46', '#2a2f39', '#22262e', '#1a1d23', '#131519', '#0d0f12'],
  },
  components: {
    Paper: { defaultProps: { withBorder: true } },
    Badge: { defaultProps: { variant: 'light', tt: 'none', fw: 600 } },
    Menu: { defaultProps: { shadow: 'md', position: 'bottom-end', withInitialFocusPlaceholder: false } },
    Modal: {
      defaultProps: { closeButtonProps, overlayProps: { backgroundOpacity: 0.4 } },
      styles: { title: { fontWeight: 600, overflowWrap: 'anywhere' } },
    },
    Notification: { defaultProps: { closeButtonProps, withBorder: true } },
  },
});

/** Mantine's own greys and reds fall short of WCAG AA contrast. */
export const cssVariables: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    '--page-background': '#f6f7f9',
    '--mantine-color-text': '#1c2128',
    '--mantine-color-dimmed': '#5f6775',
    '--mantine-color-placeholder': '#6e7685',
    '--mantine-color-error': '#c92a2a',
    '--mantine-color-red-filled': '#c92a2a',
    '--mantine-color-red-filled-hover': '#b02525',
    '--mantine-color-indigo-light-color': '#2b3fa0',
    '--mantine-color-red-light-color': '#a61e1e',
    '--mantine-color-teal-light-color': '#066649',
    '--mantine-color-yellow-light-color': '#7a4b00',
  },
  dark: {
    '--page-background': 'var(--mantine-color-dark-8)',
    '--mantine-color-placeholder': 'var(--mantine-color-dark-2)',
    '--mantine-color-error': '#ff8787',
    '--mantine-color-red-filled': '#c92a2a',
    '--mantine-color-red-filled-hover': '#b02525',
  },
});
