/* The C API for whole arrays, which suits bindings to other languages. The rules of pru.h apply.
 * What a function here stores through a pointer to a pointer is the caller's, to pru_free(). */
#ifndef PRU_C_ARRAYS_H
#define PRU_C_ARRAYS_H

#include "pru/c/pru.h"

#ifdef __cplusplus
extern "C" {
#endif

void pru_free(void* memory);

/* A register write, and its place among the vertices. */
typedef struct pru_write {
  uint64_t before; /* The index of the first vertex that it applies to. It never decreases. */
  uint32_t address;
  uint32_t value;
} pru_write;

/* The whole input of a unit, from a reset on. Tags must grow. */
typedef struct pru_batch {
  pru_vertex* vertices;
  uint64_t vertex_count;
  pru_write* writes;
  uint64_t write_count;
} pru_batch;

/* A row of `pru run --fragments`. */
typedef struct pru_fragment {
  uint32_t point;
  int32_t x, y;
  uint32_t mask;
  double coverage, fade, s, t, alpha;
} pru_fragment;

/* Reads a scene or a point cloud. The batch's two arrays and the warnings, one a line, are the
 * caller's. */
pru_status pru_batch_read(const char* path, const pru_config* config, pru_batch* batch,
                          char** warnings);
/* Writes it as a scene. */
pru_status pru_batch_save(const pru_batch* batch, const pru_config* config, const char* path);
/* Draws it with the engine "exact" or "fixed". If `fragments` is NULL they are only counted. */
pru_status pru_batch_draw(const pru_batch* batch, const pru_config* config, const char* engine,
                          pru_fragment** fragments, uint64_t* count);

typedef struct pru_setting {
  const char* key;
  const char* value;
} pru_setting;

/* Makes the scoreboard of a design file, or with NULL of our own unit. The settings go over the
 * file: `verdict`, `config`, and the keys of a profile or of the configuration. */
pru_status pru_scoreboard_open(const char* design, const pru_setting* settings, uint64_t count,
                               pru_scoreboard** scoreboard);
/* Each of these two shows a scoreboard a design's whole input. */
pru_status pru_scoreboard_batch(pru_scoreboard* scoreboard, const pru_batch* batch);
pru_status pru_scoreboard_read(pru_scoreboard* scoreboard, const char* path, char** warnings);
/* Shows it all of them, and leaves any fault for pru_scoreboard_finish to report. `colors` and
 * `depths` have an entry for each, or are NULL for zeros. */
pru_status pru_scoreboard_fragments(pru_scoreboard* scoreboard, const pru_fragment* fragments,
                                    const uint32_t* colors, const float* depths, uint64_t count);

#ifdef __cplusplus
}
#endif

#endif
