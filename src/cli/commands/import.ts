import { UsageError, type Command } from '../command';

export const command: Command = { help: '', run: () => Promise.reject(new UsageError('cts import is not built yet.')) };
