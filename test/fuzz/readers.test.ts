import { expect, it } from 'vitest';
import { attemptReader, QUICK_READER_NAMES, READER_NAMES } from './readers.ts';

it.each(READER_NAMES)('a damaged %s file is read or refused, and never crashes hlsc', async (reader) => {
  const details = new Set<string>();
  const count = QUICK_READER_NAMES.includes(reader) ? 150 : 20;
  for (let seed = 0; seed < count; seed++) details.add((await attemptReader(reader, seed)).detail);
  expect(details).toEqual(new Set(['read', 'refused']));
});
