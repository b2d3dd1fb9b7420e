#ifndef TREE_SITTER_CTS_H_
#define TREE_SITTER_CTS_H_

typedef struct TSLanguage TSLanguage;

#ifdef __cplusplus
extern "C" {
#endif

/** The grammar of CTS, for `ts_parser_set_language`. */
const TSLanguage *tree_sitter_cts(void);

#ifdef __cplusplus
}
#endif

#endif
