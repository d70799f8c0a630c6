import { minBy } from '../../support/collections.ts';
import type { Literal, Network, Word } from './network.ts';

/** The OR of the products, with the commonest literal taken out of those that have it, again and again. */
export function factor(network: Network, products: readonly Word[]): Literal {
  const terms: Literal[] = [];
  let rest = products.map((product) => [...new Set(product)]);
  for (let common = commonest(rest); common !== undefined; common = commonest(rest)) {
    const sharing = rest.filter((product) => product.includes(common));
    const shared = sharing[0].filter((literal) => sharing.every((product) => product.includes(literal)));
    const quotient = sharing.map((product) => product.filter((literal) => !shared.includes(literal)));
    terms.push(network.all([...shared, factor(network, quotient)]));
    rest = rest.filter((product) => !product.includes(common));
  }
  return network.any([...terms, ...rest.map((product) => network.all(product))]);
}

function commonest(products: readonly Word[]): Literal | undefined {
  const counts = new Map<Literal, number>();
  for (const product of products) for (const literal of product) counts.set(literal, (counts.get(literal) ?? 0) + 1);
  const best = minBy(counts, ([, count]) => -count);
  return best && best[1] > 1 ? best[0] : undefined;
}
