import { UsageError, type Command } from '../command';

export const command: Command = { help: '', run: () => Promise.reject(new UsageError('cts fmt is not built yet.')) };
