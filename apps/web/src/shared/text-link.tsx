import { Anchor } from '@mantine/core';
import type { AnchorProps } from '@mantine/core';
import { createLink } from '@tanstack/react-router';

/** A link to one of the app's pages, in the font of the text around it. */
export const TextLink = createLink((props: AnchorProps) => <Anchor inherit {...props} />);
