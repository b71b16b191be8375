# Writes a cloud of hills, as a scanner would see them, from a sunflower's spiral.
#   awk -v points=20000 -f hills.awk >hills.xyz
BEGIN {
  for (i = 0; i < points; i++) {
    x = sqrt(i * 100000 / points) * cos(2.399963 * i)
    y = sqrt(i * 100000 / points) * sin(2.399963 * i)
    printf "%.4f %.4f %.4f\n", x, y, 30 * sin(x / 50) * cos(y / 70)
  }
}
