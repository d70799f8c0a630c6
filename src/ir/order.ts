/** Everything that the roots lead to, depth first, each item after those it leads to except around a cycle. */
export function postOrder<T>(roots: Iterable<T>, next: (item: T) => Iterable<T>): T[] {
  const order: T[] = [];
  const seen = new Set<T>();
  const path: T[] = [];
  const waiting = [roots[Symbol.iterator]()];
  while (waiting.length > 0) {
    const step = waiting[waiting.length - 1].next();
    if (step.done) {
      waiting.pop();
      if (path.length > 0) order.push(path.pop()!);
    } else if (!seen.has(step.value)) {
      seen.add(step.value);
      path.push(step.value);
      waiting.push(next(step.value)[Symbol.iterator]());
    }
  }
  return order;
}
