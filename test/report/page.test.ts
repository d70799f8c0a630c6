import { expect, it } from 'vitest';
import { writePage } from '../../src/report/page.ts';
import { hlsc } from '../cli/hlsc.ts';

it("keeps users' names as text", async () => {
  const report = JSON.parse((await hlsc('estimate', 'examples/gcd.vhd', '--json', '--effort', 'low')).stdout);
  const name = '<script>"&';
  Object.assign(report.schedule.operations[0], { id: name, kind: name, unit: name });
  report.estimate.criticalPath[0].name = name;
  const page = writePage({
    ...report,
    top: name,
    library: name,
    datapath: { ...report.datapath, units: { [name]: 1 } },
  });
  expect(page).not.toContain('<script');
  expect(page.match(/script/g)!.length).toBeGreaterThanOrEqual(8);
});
