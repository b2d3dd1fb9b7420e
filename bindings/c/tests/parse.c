// Prints the tree of the CTS text in its one argument.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tree_sitter/api.h>
#include <tree_sitter/tree-sitter-cts.h>

int main(int count, char **arguments) {
  TSParser *parser = ts_parser_new();
  if (count != 2 || !ts_parser_set_language(parser, tree_sitter_cts())) return EXIT_FAILURE;

  TSTree *tree = ts_parser_parse_string(parser, NULL, arguments[1], (uint32_t)strlen(arguments[1]));
  char *text = ts_node_string(ts_tree_root_node(tree));
  puts(text);

  free(text);
  ts_tree_delete(tree);
  ts_parser_delete(parser);
  return EXIT_SUCCESS;
}
