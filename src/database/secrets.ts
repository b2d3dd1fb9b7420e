export function isDatabaseUrl(text: string): boolean {
  return /^postgres(ql)?:\/\//.test(text);
}

/** An argument as it may be shown. This hides too much rather than too little, since the url may be mistyped. */
export function hidePassword(argument: string): string {
  return argument
    .replace(/(password\s*=)[^]*/i, (_, key: string, at: number) => `${key}***${argument.includes('@', at) ? '@' : ''}`)
    .replace(/((?::\/+|\/\/)[^:]*:|^[^:/\\]+:(?![/\\]))[^]*@/, '$1***@');
}
