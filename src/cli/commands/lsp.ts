import { UsageError, type Command } from '../command';

export const command: Command = { help: '', run: () => Promise.reject(new UsageError('cts lsp is not built yet.')) };
