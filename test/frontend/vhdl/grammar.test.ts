import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { GRAMMAR_PATH, grammarText } from '../../../scripts/grammar.ts';

test('the grammar passes validation, and grammar/ is current (npm run grammar)', () => {
  expect(readFileSync(GRAMMAR_PATH, 'utf8')).toBe(grammarText());
});
