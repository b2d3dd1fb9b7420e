// `tree-sitter-cts/database`. Whatever is exported here is supported for good.
export * from './api';
export * from './embedded/api';
export { ConnectionError, StatementError } from './errors';
export * from './history/api';
export { MigrationError } from './history/errors';
