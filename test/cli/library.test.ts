import { expect, it } from 'vitest';
import { hlsc } from './hlsc.ts';

it('lists the named libraries', async () => {
  const { code, stdout } = await hlsc('library');
  expect(code).toBe(0);
  expect(stdout).toMatch(/^generic .* installed\nosu018 /);
});

it("shows a library's layers, cells and modules", async () => {
  const { stdout } = await hlsc('library', 'generic');
  expect(stdout).toMatch(/^metal2 +vertical +1.60 +0.600/m);
  expect(stdout).toMatch(/^DFFR_X1 +rising-edge flip-flop, clear +544 /m);
  expect(stdout).toMatch(/^multiply +array( +[\d.]+){6}$/m);
});

it('takes an unknown name for wrong usage', async () => {
  expect(await hlsc('library', 'absent')).toMatchObject({ code: 2, stdout: '' });
});
