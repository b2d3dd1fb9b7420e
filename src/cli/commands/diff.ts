import { UsageError, type Command } from '../command';

export const command: Command = { help: '', run: () => Promise.reject(new UsageError('cts diff is not built yet.')) };
