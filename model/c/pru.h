/* The C API of pru: the bit-accurate model, a reader of stimulus, and a scoreboard. C99 and C++.
 *
 * - A function that can fail returns a pru_status, and leaves the reason in pru_last_error().
 * - Handles are independent. Threads may use different handles at once, but not the same one.
 * - A `create` or `open` stores NULL if it fails. A `destroy` accepts NULL.
 * - A NULL configuration is the default one. No handle keeps a pointer that it was given.
 *
 *     pru_model* model;
 *     uint32_t count;
 *     pru_quad quad;
 *     pru_vertex vertex = {.x = 4, .y = 4, .color = 0xffffffff};
 *     pru_model_create(NULL, &model);
 *     pru_model_draw(model, &vertex, &count);
 *     for (uint32_t i = 0; i < count; ++i) pru_model_quad(model, i, &quad);
 *     pru_model_destroy(model);
 */
#ifndef PRU_C_PRU_H
#define PRU_C_PRU_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Within one version, functions and keys are only added. */
#define PRU_API_VERSION 1

typedef int32_t pru_status;
enum {
  PRU_OK = 0,
  PRU_FAILED = 1,    /* The design has broken a rule. */
  PRU_BAD_INPUT = 2, /* An argument or a file is at fault. */
  PRU_NO_MEMORY = 3, /* After this and the next, the handle can only be destroyed. */
  PRU_INTERNAL = 4,
  PRU_NONE = 5 /* No fault: there is no such item, or no more. */
};

/* These three are the TDATA of the unit's streams, byte for byte. */
typedef struct pru_vertex {
  float x, y, z; /* Window coordinates. */
  float eye[3];
  float size;
  uint32_t color; /* Red in bits 7:0, then green, blue and alpha. */
  uint32_t tag;   /* The point's number. */
  uint32_t flags; /* Bit 0: `size` was written. */
} pru_vertex;

typedef struct pru_setup {
  uint32_t tag;
  int32_t x, y;            /* subpixel_bits fraction bits. */
  uint32_t width, derived; /* After and before the fade threshold; size_frac_bits fraction bits. */
  uint16_t fade;           /* In steps of 1 / (2^fade_bits - 1). */
  uint8_t shape;           /* 0 aliased, 1 smooth, 2 sampled disc, 3 square. */
  uint8_t reserved;
} pru_setup;

/* Pixel p is (x + p % 2, y + p / 2). */
typedef struct pru_quad {
  uint32_t tag;
  uint32_t z; /* The vertex's float, bit for bit. */
  uint32_t color;
  uint16_t fade;
  uint16_t reserved;
  uint16_t x, y;
  uint8_t alpha[4];     /* 255 is 1. */
  uint16_t mask[4];     /* 0: no fragment. */
  uint16_t coverage[4]; /* In steps of 1 / (2^coverage_bits - 1). */
  int32_t s[2], t[2];   /* By column and by row; coord_bits fraction bits. */
} pru_quad;

/* A register write, or a vertex. */
typedef struct pru_command {
  uint32_t is_write;
  uint32_t address; /* On APB. */
  uint32_t value;
  pru_vertex vertex;
} pru_command;

/* The release, as major.minor.patch. */
const char* pru_version(void);
/* The PRU_API_VERSION of the library. */
int32_t pru_api_version(void);
/* Why this thread's latest call that failed did so. Valid until its next one fails. */
const char* pru_last_error(void);

/* Precision: the keys of `pru config --keys`. */
typedef struct pru_config pru_config;
pru_status pru_config_create(pru_config** config);
void pru_config_destroy(pru_config* config);
pru_status pru_config_set(pru_config* config, const char* key, const char* value);
pru_status pru_config_read(pru_config* config, const char* path);
/* The same, or for the name of a preset, takes all of that. */
pru_status pru_config_load(pru_config* config, const char* name);
/* With `auto` resolved. */
pru_status pru_config_get(const pru_config* config, const char* key, double* value);

/* Stimulus: a scene or a point cloud, streamed by a thread of its own. Warnings go to stderr. */
typedef struct pru_input pru_input;
pru_status pru_input_open(const char* path, const pru_config* config, pru_input** input);
void pru_input_destroy(pru_input* input);
/* PRU_NONE at the end. A fault in the file is reported after the commands before it. */
pru_status pru_input_next(pru_input* input, pru_command* command);

/* The bit-accurate model. It starts as after a reset, and has no clock. */
typedef struct pru_model pru_model;
pru_status pru_model_create(const pru_config* config, pru_model** model);
void pru_model_destroy(pru_model* model);
/* Takes what the unit takes without PSLVERR: a state register, or CLEAR, which does nothing. */
pru_status pru_model_write(pru_model* model, uint32_t address, uint32_t value);
/* Draws one point, whose results take the place of the previous one's. */
pru_status pru_model_draw(pru_model* model, const pru_vertex* vertex, uint32_t* quad_count);
/* In the order of our RTL. PRU_NONE beyond the last. */
pru_status pru_model_quad(const pru_model* model, uint32_t index, pru_quad* quad);
/* PRU_NONE if the point was discarded. */
pru_status pru_model_setup(const pru_model* model, pru_setup* setup);

/* What a design promises, for the conformant verdict. It starts as our promises in `config`, which
 * also gives the formats of the design's quads. */
typedef struct pru_profile pru_profile;
pru_status pru_profile_create(const pru_config* config, pru_profile** profile);
/* Starts as a design file says, with the file's own configuration. */
pru_status pru_profile_open(const char* path, pru_profile** profile);
void pru_profile_destroy(pru_profile* profile);
/* Makes a copy of its configuration, for pru_input_open and pru_model_create. */
pru_status pru_profile_config(const pru_profile* profile, pru_config** config);
/* Sets any key of a profile, as a line of a design file does: "ties" to "low", or "square_sizes" to
 * "1,64". If it fails, the profile is as it was. */
pru_status pru_profile_set_text(pru_profile* profile, const char* key, const char* value);
/* As a design file has it, with a newline between the values of a key that takes several lines. It
 * is empty if the key is not set, and for "has", which shows in "lacks". Valid until the next call
 * with this profile. */
pru_status pru_profile_get_text(pru_profile* profile, const char* key, const char** value);
/* The name of one of those keys, or PRU_NONE beyond the last. */
pru_status pru_profile_key(uint32_t index, const char** name);
/* subpixel-bits, size-granularity; min- and max-square-size; min- and max-disc-size; attenuation-,
 * coverage-, fade-, coord-, alpha- and z-tolerance; and, as 0 or 1, any-rounding, omits-faint and
 * default-size. Ranges are checked when a scoreboard is made. */
pru_status pru_profile_set(pru_profile* profile, const char* key, double value);
/* Points that need this feature, one of `pru check --lacks`, are not judged. */
pru_status pru_profile_lack(pru_profile* profile, const char* feature);
/* Nor is this field: mask, coverage, fade, s, t, alpha, color or z. */
pru_status pru_profile_ignore(pru_profile* profile, const char* field);
/* Moves one sample of the pattern for `samples` samples to (x, y), in sixteenths of a pixel. */
pru_status pru_profile_move_sample(pru_profile* profile, uint32_t samples, uint32_t index, double x,
                                   double y);

/* Judges a design. Show it each write and vertex as the design takes it, and then the output. The
 * fragments of a point may come in any order. A point is judged when the next one's output begins,
 * and the call that finds a fault returns PRU_FAILED; the run may go on. */
typedef struct pru_scoreboard pru_scoreboard;
pru_status pru_scoreboard_create_bit_exact(const pru_config* config, pru_scoreboard** scoreboard);
pru_status pru_scoreboard_create_conformant(const pru_profile* profile,
                                            pru_scoreboard** scoreboard);
void pru_scoreboard_destroy(pru_scoreboard* scoreboard);
pru_status pru_scoreboard_write(pru_scoreboard* scoreboard, uint32_t address, uint32_t value);
/* Tags must grow. */
pru_status pru_scoreboard_vertex(pru_scoreboard* scoreboard, const pru_vertex* vertex);
pru_status pru_scoreboard_quad(pru_scoreboard* scoreboard, const pru_quad* quad);
/* For a design with another output format: one fragment, in real numbers. */
pru_status pru_scoreboard_fragment(pru_scoreboard* scoreboard, uint32_t tag, int32_t x, int32_t y,
                                   uint32_t mask, double coverage, double fade, double s, double t,
                                   double alpha, uint32_t color, double z);
/* The design has drained. PRU_FAILED if any point has failed, or none was judged. */
pru_status pru_scoreboard_finish(pru_scoreboard* scoreboard);
/* After that: the lines that end the report of `pru check`, with a newline between them. They give
 * the choices, the failures by cause, the hints, and last PASS or FAIL. The line of a pass names
 * the fields that were not judged. It lives as long as the scoreboard. */
pru_status pru_scoreboard_summary(pru_scoreboard* scoreboard, const char** text);
/* What the points so far have shown of the design's choices, such as its ties, as one line of ASCII
 * that may be kept in a file. Valid until this is called again. Only for the conformant verdict. */
pru_status pru_scoreboard_choices(pru_scoreboard* scoreboard, const char** record);
/* Holds the design to the choices that it made in another run with the same profile. PRU_FAILED,
 * with a failure that shows both points, if they contradict those known so far. */
pru_status pru_scoreboard_merge_choices(pru_scoreboard* scoreboard, const char* record);
/* Of "points", "fragments", "failed" or "skipped"; or of the failures with one cause, by its name
 * in the summary, such as "missing". */
pru_status pru_scoreboard_count(const pru_scoreboard* scoreboard, const char* what,
                                uint64_t* count);
/* The report on one of the first 10 failures, or PRU_NONE. It lives as long as the scoreboard. */
pru_status pru_scoreboard_failure(const pru_scoreboard* scoreboard, uint32_t index,
                                  const char** text);
/* Writes a PNG of its expected and actual fragments. PRU_NONE if it has none. */
pru_status pru_scoreboard_picture(const pru_scoreboard* scoreboard, uint32_t index,
                                  const char* path);

#ifdef __cplusplus
}
#endif

#endif
