-- Written by "npm run generate:editors" from src/emit/targets.ts.
-- Each target, and the file type of its output.
return {
  ['postgres'] = 'sql',
  ['sqlite'] = 'sql',
  ['mysql'] = 'sql',
  ['typescript'] = 'typescript',
  ['typescript-strict'] = 'typescript',
  ['kysely'] = 'typescript',
  ['zod'] = 'typescript',
  ['kysely-zod'] = 'typescript',
  ['mermaid'] = 'mermaid',
  ['svg'] = 'xml',
  ['html'] = 'html',
  ['json'] = 'json',
}
