# awk -v target=PERCENT -f model.awk FILE.info: line coverage by folder. Fails under the target.

function row(name, hit, all) {
  printf "%-8s %5d of %5d lines  %5.1f%%\n", name, hit, all, all ? 100 * hit / all : 0
}

/^SF:/ {
  depth = split($0, parts, "/")
  while (depth > 1 && parts[depth - 1] != "model") --depth
  layer = parts[depth]
  if (!(layer in lines)) layers[++layer_count] = layer
  lines[layer] += 0
}

/^DA:/ {
  split($0, fields, ",")
  ++lines[layer]
  if (fields[2] > 0) ++reached[layer]
}

END {
  for (n = 1; n <= layer_count; ++n) {
    row(layers[n], reached[layers[n]], lines[layers[n]])
    total += lines[layers[n]]
    total_reached += reached[layers[n]]
  }
  row("model", total_reached, total)
  if (total == 0 || 100 * total_reached < target * total) {
    print "FAILED: the target is " target "%"
    exit 1
  }
}
