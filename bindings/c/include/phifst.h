// phifst: lookup in cascades of weighted finite-state transducers.
//
// Strings are UTF-8 and end with NUL. Every pointer must be valid or NULL; NULL where it is not
// allowed is PHIFST_STATUS_USAGE. A function that fails sets the handle that it was to make to NULL.
// Each handle is freed once by its own function, in any order. Threads may share a model, options
// that are no longer changed, and results; a matcher serves one thread at a time.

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

// A text that grows and shrinks, with the search for it kept alive.
typedef struct phifst_matcher phifst_matcher;

// A cascade, ready for lookups.
typedef struct phifst_model phifst_model;

// Limits. Wherever options are taken, NULL stands for the model's defaults.
typedef struct phifst_options phifst_options;

// Outputs with their costs, the best first.
typedef struct phifst_results phifst_results;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The message of this thread's last failure, valid until its next one. Never NULL.
const char *phifst_last_error(void);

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

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* PHIFST_H */
