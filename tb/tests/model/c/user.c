/* A program in C99 that has only the header and the library. */
#include <stdio.h>

#include "pru/c/pru.h"

int main(void) {
  const uint32_t control = 0x40, smooth = 1;
  const pru_vertex vertex = {.x = 4.5F, .y = 4.5F, .color = 0xffffffff, .tag = 7};
  pru_model* model = NULL;
  pru_quad quad;
  uint32_t count = 0;
  if (pru_api_version() != PRU_API_VERSION || pru_model_create(NULL, &model) != PRU_OK ||
      pru_model_write(model, control, smooth) != PRU_OK ||
      pru_model_draw(model, &vertex, &count) != PRU_OK ||
      pru_model_quad(model, 0, &quad) != PRU_OK) {
    return 1;
  }
  printf("%u quad: point %u at (%u, %u), coverage %u\n", count, quad.tag, quad.x, quad.y,
         quad.coverage[0]);
  if (pru_model_write(model, 0, 0) == PRU_BAD_INPUT) puts(pru_last_error());
  pru_model_destroy(model);
  return 0;
}
