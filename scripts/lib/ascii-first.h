// Included before parser.c in the WASM build. The lexer looks each character of a name up among some 800 Unicode
// ranges by bisection; ASCII is in the first few, so a scan finds it sooner.
#include "tree_sitter/parser.h"

static bool set_contains_ascii_first(const TSCharacterRange *ranges, uint32_t length, int32_t character) {
  if (character >= 0x80) return set_contains(ranges, length, character);
  for (const TSCharacterRange *range = ranges; range < ranges + length && range->start <= character; range++) {
    if (character <= range->end) return true;
  }
  return false;
}

#define set_contains set_contains_ascii_first
