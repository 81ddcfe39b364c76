// phifst: lookup in cascades of weighted finite-state transducers.
//
// Strings are UTF-8 and end with NUL. Every pointer must be valid or NULL; NULL where it is not
// allowed is PHIFST_STATUS_USAGE. A function that fails sets the handle that it was to make to NULL.
// Each handle is freed once by its own function, in any order. Threads may share a model, options
// that are no longer changed, and results. A matcher, a checker or a normalizer serves one thread
// at a time.

#ifndef PHIFST_H
#define PHIFST_H

// Generated from src/ by `UPDATE_HEADER=1 cargo test`.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// How a call went. After any status but OK, `phifst_last_error` has the message.
typedef enum {
  PHIFST_STATUS_OK = 0,
  // A file could not be read.
  PHIFST_STATUS_IO = 1,
  // A file, a model or a text is malformed.
  PHIFST_STATUS_INVALID = 2,
  // An input is past one of the documented limits.
  PHIFST_STATUS_LIMIT = 3,
  // An argument makes no sense.
  PHIFST_STATUS_USAGE = 4,
  // A cycle makes the best cost or the sum unbounded.
  PHIFST_STATUS_DIVERGES = 5,
  // A fault in phifst itself.
  PHIFST_STATUS_INTERNAL = 6,
} phifst_status;

// What `phifst_pathsum` computes.
typedef enum {
  // -ln of the sum of exp(-cost); infinity without a path.
  PHIFST_SEMIRING_LOG = 0,
  // The sum of exp(-cost).
  PHIFST_SEMIRING_REAL = 1,
  // The least cost.
  PHIFST_SEMIRING_TROPICAL = 2,
  // The number of paths.
  PHIFST_SEMIRING_COUNT = 3,
  // 1 if there is a path, else 0.
  PHIFST_SEMIRING_BOOLEAN = 4,
} phifst_semiring;

// A spell checker. It remembers the words that it has met.
typedef struct phifst_checker phifst_checker;

// A text that grows and shrinks, with the search for it kept alive.
typedef struct phifst_matcher phifst_matcher;

// The wrong words of a text, in their order.
typedef struct phifst_misspellings phifst_misspellings;

// A cascade, ready for lookups.
typedef struct phifst_model phifst_model;

// Rewrites the words of texts. It remembers the words that it has met.
typedef struct phifst_normalizer phifst_normalizer;

// Limits. Wherever options are taken, NULL stands for the model's defaults.
typedef struct phifst_options phifst_options;

// Outputs with their costs, the best first.
typedef struct phifst_results phifst_results;

// A list of texts.
typedef struct phifst_strings phifst_strings;

// Where a word starts and ends in a text: in bytes, in code points and in UTF-16 code units.
typedef struct {
  size_t byte_start;
  size_t byte_end;
  size_t char_start;
  size_t char_end;
  size_t utf16_start;
  size_t utf16_end;
} phifst_span;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The message of this thread's last failure, valid until its next one. Never NULL.
const char *phifst_last_error(void);

// Makes a checker that gives at most `k` suggestions for a word.
phifst_status phifst_checker_new(const phifst_model *model,
                                 size_t k,
                                 const phifst_options *options,
                                 phifst_checker **checker);

// Takes a word, or each word of a name, as right. One in lower case stands for any case.
phifst_status phifst_checker_keep(phifst_checker *checker, const char *word);

// As `phifst_checker_keep`, and suggests the word for its own misspellings.
phifst_status phifst_checker_add(phifst_checker *checker, const char *word);

// Tells whether a word is right. With a lexicon that takes no search.
phifst_status phifst_checker_is_right(phifst_checker *checker, const char *word, bool *is_right);

// Finds what a word may stand for, the likeliest first.
phifst_status phifst_checker_suggestions(phifst_checker *checker,
                                         const char *word,
                                         phifst_strings **suggestions);

// Finds the wrong words of a text.
phifst_status phifst_checker_check(phifst_checker *checker,
                                   const char *prose,
                                   phifst_misspellings **misspellings);

// Frees a checker. NULL is allowed.
void phifst_checker_free(phifst_checker *checker);

// How many wrong words there are; 0 for NULL.
size_t phifst_misspellings_count(const phifst_misspellings *misspellings);

// A wrong word, valid until the misspellings are freed; NULL if there is no such word.
const char *phifst_misspellings_word(const phifst_misspellings *misspellings, size_t index);

// Where it stands; all zero if there is no such word.
phifst_span phifst_misspellings_span(const phifst_misspellings *misspellings, size_t index);

// Its suggestions, which are freed with the misspellings; NULL if there is no such word.
const phifst_strings *phifst_misspellings_suggestions(const phifst_misspellings *misspellings,
                                                      size_t index);

// Frees misspellings. NULL is allowed.
void phifst_misspellings_free(phifst_misspellings *misspellings);

// Makes a matcher with an empty text. The limits hold for each of its questions.
phifst_status phifst_matcher_new(const phifst_model *model,
                                 const phifst_options *options,
                                 phifst_matcher **matcher);

// Makes a matcher with the same text, which shares the work done and can go on differently.
phifst_status phifst_matcher_fork(const phifst_matcher *matcher, phifst_matcher **fork);

// Adds whole characters to the text.
phifst_status phifst_matcher_push(phifst_matcher *matcher, const char *characters);

// Takes the last code point back, if there is one.
phifst_status phifst_matcher_pop(phifst_matcher *matcher);

// Takes the whole text back.
phifst_status phifst_matcher_clear(phifst_matcher *matcher);

// Tells whether the text, or any that begins with it, has a result. After a truncated search the
// answer is true.
phifst_status phifst_matcher_can_match(phifst_matcher *matcher, bool *can_match);

// Finds the `k` best results for the text as it is: those of `phifst_lookup`.
phifst_status phifst_matcher_best(phifst_matcher *matcher, size_t k, phifst_results **results);

// Finds the `k` best results over all texts that begin with this one.
phifst_status phifst_matcher_completions(phifst_matcher *matcher,
                                         size_t k,
                                         phifst_results **results);

// Frees a matcher. Its forks stay usable. NULL is allowed.
void phifst_matcher_free(phifst_matcher *matcher);

// Opens a built-in model such as "en", a compiled model, a manifest, a speller or a stage file.
// A compiled model is mapped, and writing into its file can then kill the process.
phifst_status phifst_model_load(const char *name_or_path, phifst_model **model);

// As `phifst_model_load`, but a compiled model is copied, so that its file may be overwritten.
phifst_status phifst_model_load_in_memory(const char *name_or_path, phifst_model **model);

// Opens a compiled model from a copy of its bytes.
phifst_status phifst_model_from_bytes(const void *bytes, size_t length, phifst_model **model);

// Frees a model. Its matchers stay usable. NULL is allowed.
void phifst_model_free(phifst_model *model);

// Finds the `k` best results for a word. To find none is no failure.
phifst_status phifst_lookup(const phifst_model *model,
                            const char *word,
                            size_t k,
                            const phifst_options *options,
                            phifst_results **results);

// Sums over the paths of a word, in a `phifst_semiring`. The model's cutoffs do not apply, but a
// cost cutoff or a beam in `options` prunes the paths. On failure the sum is NaN.
phifst_status phifst_pathsum(const phifst_model *model,
                             const char *word,
                             int semiring,
                             const phifst_options *options,
                             double *sum);

// Makes a normalizer that leaves a word alone unless a change has the confidence `threshold`,
// from 0 to 1.
phifst_status phifst_normalizer_new(const phifst_model *model,
                                    double threshold,
                                    const phifst_options *options,
                                    phifst_normalizer **normalizer);

// Leaves a word, or each word of a name, alone. One in lower case stands for any case.
phifst_status phifst_normalizer_keep(phifst_normalizer *normalizer, const char *word);

// Rewrites the words of a text, and nothing else in it. Free the result with `phifst_text_free`.
phifst_status phifst_normalizer_rewrite(phifst_normalizer *normalizer,
                                        const char *prose,
                                        char **rewritten);

// Frees a rewritten text, which must not have been changed. NULL is allowed.
void phifst_text_free(char *rewritten);

// Frees a normalizer. NULL is allowed.
void phifst_normalizer_free(phifst_normalizer *normalizer);

// Options that leave everything to the model.
phifst_options *phifst_options_new(void);

// Only results that cost this much or less. Infinity lifts the model's cutoff.
phifst_status phifst_options_set_max_cost(phifst_options *options, double cost);

// Only results that cost at most this much for each character of the input.
phifst_status phifst_options_set_max_cost_per_char(phifst_options *options, double cost);

// Only results that cost at most this much more than the best.
phifst_status phifst_options_set_beam(phifst_options *options, double width);

// Truncates a search after this many steps; 0 for no cap.
phifst_status phifst_options_set_max_steps(phifst_options *options, uint64_t steps);

// Truncates a search that takes longer than this.
phifst_status phifst_options_set_timeout(phifst_options *options, uint64_t microseconds);

// Whether a checker or a normalizer looks at the neighbouring words, as by default, if its model
// has a word model.
phifst_status phifst_options_set_context(phifst_options *options, bool uses_context);

// Frees options. NULL is allowed.
void phifst_options_free(phifst_options *options);

// How many results there are; 0 for NULL.
size_t phifst_results_count(const phifst_results *results);

// A result's output, valid until the results are freed; NULL if there is no such result.
const char *phifst_results_output(const phifst_results *results, size_t index);

// A result's cost; infinity if there is no such result.
double phifst_results_cost(const phifst_results *results, size_t index);

// Whether the only result is the input itself, which some models fall back to.
bool phifst_results_is_fallback(const phifst_results *results);

// False if a limit truncated the search, or if the model searches approximately.
bool phifst_results_is_complete(const phifst_results *results);

// Frees results. NULL is allowed.
void phifst_results_free(phifst_results *results);

// How many texts there are; 0 for NULL.
size_t phifst_strings_count(const phifst_strings *strings);

// One of the texts, valid until the list is freed; NULL if there is no such text.
const char *phifst_strings_get(const phifst_strings *strings, size_t index);

// Frees a list of texts. NULL is allowed.
void phifst_strings_free(phifst_strings *strings);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* PHIFST_H */
