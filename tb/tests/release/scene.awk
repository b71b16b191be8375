# awk -v seed=N -v points=N -f scene.awk: a random scene of raw register writes and vertices, over
# every shape and state. It has its own random numbers, so that any awk gives the same file.

function below(n) { seed = seed * 16807 % 2147483647; return int(seed / 2147483647 * n) }
function between(low, high) { return sprintf("%.6f", low + below((high - low) * 4096) / 4096) }
function size(kind) {
  kind = below(40)
  return kind == 0 ? between(0, 300) : kind < 8 ? below(24) / 2 : kind < 16 ? between(0, 2) : between(0, 12)
}
function place() { return below(4) ? between(-6, 70) : below(128) / 2 }

function write(name, low, high, x) {
  x = between(low, high)
  print "register", name, x
}
function write_pair(name, low, high, x, y) {
  x = low + below(high - low)
  y = low + below(high - low)
  print "register", name, x, y
}

BEGIN {
  for (n = 0; n < 8; ++n) below(1)
  print "framebuffer 64 64"
  for (n = 0; n < points; ++n) {
    if (n % 5 == 0) {
      print "register CONTROL", below(1024)
      print "register SAMPLES_LOG2", below(2) ? 0 : below(5)
      print "register POINT_SIZE", size()
      write("SIZE_MIN", 0, 2); write("SIZE_MAX", 4, 400); write("FADE_THRESHOLD", 0, 4)
      write("ATTENUATION_A", 0, 2); write("ATTENUATION_B", 0, 0.25); write("ATTENUATION_C", 0, 0.125)
      write_pair("SCISSOR_MIN", 0, 12); write_pair("SCISSOR_MAX", 40, 70)
      write_pair("VIEWPORT_MIN", 0, 12); write_pair("VIEWPORT_MAX", 40, 70)
    }
    line = "vertex " place()
    line = line " " place()
    line = line " " between(0, 1)
    for (axis = 0; axis < 3; ++axis) line = line " " between(-3, 3)
    line = line " " size()
    line = line sprintf(" 0x%04x", below(65536))
    line = line sprintf("%04x ", below(65536))
    print line (below(8) > 0)
  }
}
