// The seeded tests again, for longer: npm run fuzz -- [times as many runs] [seed]
import { run } from './lib/run.mjs';

const [runs = '30', seed = String(2 + Math.floor(Math.random() * 1000))] = process.argv.slice(2);
console.log(`Repeat this run with: npm run fuzz -- ${runs} ${seed}`);
run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', '--project', 'quick', '--testTimeout', '0', '.fuzz.'], {
  env: { ...process.env, CTS_FUZZ_RUNS: runs, CTS_FUZZ_SEED: seed },
});
