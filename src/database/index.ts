// `tree-sitter-cts/database`. Whatever is exported here is supported for good.
export { ConnectionError, StatementError } from './errors';
