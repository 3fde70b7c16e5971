import { useLayoutEffect } from 'react';

const parts = { alert: '', page: '' };

/** Sets one part of the tab's title. The alert comes first, where a narrow tab still shows it. */
export function useTabTitle(part: keyof typeof parts, text: string): void {
  useLayoutEffect(() => {
    function show(value: string): void {
      parts[part] = value;
      document.title = [parts.alert, parts.page, 'Labwatch'].filter(Boolean).join(' · ');
    }
    show(text);
    return () => show('');
  }, [part, text]);
}
