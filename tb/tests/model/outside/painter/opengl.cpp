#include "tb/tests/model/outside/painter/painter.hpp"
#include "tb/tests/support/mesa/context.hpp"

namespace pru::painter {

Picture draw_with_opengl(const std::string& driver, bool sprites, const std::vector<Dot>& dots) {
  const mesa::Context context({kSide, kSide, 1, GL_RGBA32F, driver});
  glMatrixMode(GL_PROJECTION);
  glOrtho(0, kSide, 0, kSide, -1, 1);
  if (sprites) glEnable(GL_POINT_SPRITE);
  mesa::use_fragment_shader(
      "#version 120\n"
      "void main() { gl_FragColor = vec4(gl_PointCoord, floor(gl_TexCoord[0].x + 0.5), 1.0); }");
  for (const Dot& dot : dots) {
    glPointSize(dot.size);
    glBegin(GL_POINTS);
    glTexCoord1f(dot.number);
    glVertex2f(dot.x, dot.y);
    glEnd();
  }
  return context.read();
}

}  // namespace pru::painter
