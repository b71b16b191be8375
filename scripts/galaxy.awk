# Prints tb/examples/scenes/galaxy.scene. It has its own random numbers, so that any awk gives the same file.

function uniform() { seed = seed * 48271 % 2147483647; return seed / 2147483647 }
function normal(length_) { length_ = sqrt(-2 * log(uniform())); return length_ * cos(2 * PI * uniform()) }
function vertex(x, y, z) { printf "glVertex3f %.0f %.0f %.0f\n", x + 0.01, y + 0.01, z + 0.01 }

function begin_layer(title, size, color) {
  printf "\n# %s\nglPointSize %s\nglColor4f %s\nglBegin GL_POINTS\n", title, size, color
}

# Points along two logarithmic spirals, between two radii.
function arms(title, size, color, count, inner, outer, spread, lag, i, r, angle, x, y, width) {
  begin_layer(title, size, color)
  for (i = 0; i < count; ++i) {
    r = inner + (outer - inner) * (i + uniform()) / count
    angle = 4.3 * log(r / 100) + PI * (i % 2) + lag
    width = spread * (0.7 + r / 800)
    x = r * cos(angle) + width * normal()
    y = r * sin(angle) + width * normal()
    vertex(x, y, 8 * normal())
  }
  print "glEnd"
}

function blob(title, size, color, count, radius, height, i, x, y) {
  begin_layer(title, size, color)
  for (i = 0; i < count; ++i) {
    x = radius * normal()
    y = radius * normal()
    vertex(x, y, height * normal())
  }
  print "glEnd"
}

BEGIN {
  PI = atan2(0, -1)
  seed = 20011
  print "# A spiral galaxy of smooth, attenuated points. Made by scripts/galaxy.awk."
  print "framebuffer 960 540"
  print "glClearColor 0.01 0.012 0.04 1"
  print "glMatrixMode GL_PROJECTION"
  print "glFrustum -0.048 0.048 -0.027 0.027 0.08 20"
  print "glMatrixMode GL_MODELVIEW"
  print "glTranslatef 0 0.04 -1"
  print "glRotatef 14 0 0 1"
  print "glRotatef -58 1 0 0"
  print "glRotatef 50 0 0 1"
  print "glScalef 0.00049 0.00049 0.00049"
  print "glEnable GL_POINT_SMOOTH"
  print "glPointParameterfv GL_POINT_DISTANCE_ATTENUATION 0 0 1"
  blob("Far stars", 1.3, "0.75 0.82 1 0.8", 500, 900, 500)
  blob("Near stars", 2.4, "1 0.9 0.75 0.9", 40, 900, 500)
  blob("Disc", 130, "0.25 0.22 0.7 0.016", 90, 300, 10)
  arms("Outer haze", 62, "0.16 0.25 0.85 0.025", 330, 250, 1000, 38, 0)
  arms("Inner haze", 44, "0.6 0.35 0.85 0.03", 190, 90, 520, 34, 0)
  arms("Arms", 20, "0.4 0.68 1 0.06", 700, 200, 950, 22, 0)
  arms("Warm arms", 18, "1 0.72 0.7 0.06", 220, 70, 330, 20, 0)
  blob("Bulge", 70, "1 0.66 0.4 0.025", 110, 75, 16)
  arms("Nebulae", 5.5, "1 0.4 0.65 0.5", 90, 280, 900, 18, 0.08)
  blob("Old stars", 1.4, "1 0.85 0.65 0.75", 450, 270, 20)
  arms("Young stars", 1.6, "0.75 0.88 1 0.85", 1100, 160, 1080, 36, 0)
  arms("Giants", 3, "0.92 0.97 1 0.95", 150, 200, 1000, 24, 0)
  blob("Core", 32, "1 0.9 0.68 0.06", 90, 32, 11)
  blob("Nucleus", 16, "1 1 0.95 0.18", 40, 13, 6)
}
