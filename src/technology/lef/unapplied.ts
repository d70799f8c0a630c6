/**
 * The rules that hlsc reads past although a wire of the default width can break them, so that the user can be told.
 * Those for wide metal, arrays of cuts and density are not among them.
 */
import { type Block, type Statement, statementsOf, upper } from './syntax.ts';

const STATEMENTS = ['MINSIZE', 'MINSTEP', 'PROTRUSIONWIDTH', 'WIREEXTENSION'];
const SPACINGS = ['ENDOFLINE', 'ENDOFNOTCHWIDTH', 'NOTCHLENGTH', 'PARALLELOVERLAP', 'LAYER'];
/** Newer rules are written as properties. These two only describe a layer and its cuts. */
const RULE_PROPERTY = /^LEF5\d_(?!TYPE$|CUTCLASS$)/;

export function unappliedRules(layers: readonly Block[], files: readonly Block[]): Map<string, string[]> {
  const measures = files.flatMap((file) => statementsOf(file, 'CLEARANCEMEASURE'));
  const everywhere = measures.some(({ words }) => upper(words[0]) === 'MAXXY') ? ['CLEARANCEMEASURE MAXXY'] : [];
  return new Map(
    layers.map(({ name, statements }) => [name, [...new Set([...everywhere, ...statements.flatMap(rulesIn)])]]),
  );
}

function rulesIn({ keyword, words }: Statement): string[] {
  const texts = words.map(upper);
  if (keyword === 'PROPERTY') return texts.filter((text) => RULE_PROPERTY.test(text));
  if (keyword === 'SPACING') return SPACINGS.filter((kind) => texts.includes(kind)).map((kind) => `SPACING ${kind}`);
  return STATEMENTS.includes(keyword) ? [keyword] : [];
}
