-- Written by "npm run generate:editors" from src/emit/targets.ts.
-- Each target, and the file type of its output.
return {
  ['postgres'] = 'sql',
  ['typescript'] = 'typescript',
  ['typescript-strict'] = 'typescript',
  ['json'] = 'json',
}
